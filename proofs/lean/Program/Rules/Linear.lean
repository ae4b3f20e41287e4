import Program.Builder
import Program.Rules.Sum

/-!
# Linear forms

Terms are opened from the newest down, so each is opened once, with the sum of all its coefficients.
-/
namespace Program

@[inline] def Table.number? (table : Table) (literal : Literal) : Option Rat := (table.node? literal).bind Node.number?

/-- For a product with at most one factor that is no number: the product of the numbers, and that factor. -/
def splitProduct (table : Table) : List Literal → Option (Rat × Option Literal)
  | [] => some (1, none)
  | factor :: rest =>
    match splitProduct table rest, table.number? factor with
    | some (product, other), some number => some (multiply number product, other)
    | some (product, none), none => some (product, some factor)
    | _, _ => none

/-- A term as a constant and multiples of its arguments, unless it is a leaf. -/
def openLinear (table : Table) (term : Literal) : Option (Rat × List (Literal × Rat)) :=
  (table.node? term).bind fun node =>
    match node.head, node.arguments.toList with
    | .operator .plus, arguments => some (0, arguments.map (·, 1))
    | .operator .minus, [a] => some (0, [(a, -1)])
    | .operator .minus, a :: b :: rest => some (0, (a, 1) :: (b :: rest).map (·, -1))
    | .operator .toReal, [a] => some (0, [(a, 1)])
    | .operator .times, arguments =>
      (splitProduct table arguments).map fun
        | (product, some factor) => (0, [(factor, product)])
        | (product, none) => (product, [])
    | .operator .divide, [a, b] => ((table.number? b).filter (· ≠ 0)).map fun divisor => (0, [(a, divisor⁻¹)])
    | _, _ => node.number?.map (·, [])

/-- The sum plus the constant and the leaves, as a constant and leaves. -/
def linearForm (table : Table) (sum : Sum Literal) (constant : Rat) (leaves : List (Literal × Rat)) :
    Nat → Option (Rat × List (Literal × Rat))
  | 0 => none
  | fuel + 1 =>
    match sum with
    | .empty => some (constant, leaves)
    | .node term coefficient left right =>
      let (coefficient, rest) := Sum.gather term coefficient (left.merge right) plenty
      if coefficient.num = 0 then linearForm table rest constant leaves fuel else
      match openLinear table term with
      | some (number, parts) =>
        linearForm table (rest.addScaled coefficient parts) (add constant (multiply coefficient number)) leaves fuel
      | none => linearForm table rest constant ((term, coefficient) :: leaves) fuel

end Program
