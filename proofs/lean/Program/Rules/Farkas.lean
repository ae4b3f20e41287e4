import Std.Data.HashMap.Basic
import Program.Rules.Linear

/-! # The rule `farkas` (section 6 of FORMAT.md) -/
namespace Program.Farkas

/-- The sum of the leaves is at most the bound, or below it. -/
structure Inequality where
  leaves : List (Literal × Rat)
  bound : Rat
  isStrict : Bool

/-- Scales it so that the coefficients are coprime integers. -/
def Inequality.normalize (inequality : Inequality) : Inequality :=
  let factor := mkRat (inequality.leaves.foldl (fun all leaf => all.lcm leaf.2.den) 1 : Nat)
    (inequality.leaves.foldl (fun all leaf => if all = 1 then 1 else all.gcd leaf.2.num.natAbs) 0)
  if factor ≠ 1 && 0 < factor then
    ⟨inequality.leaves.map fun leaf => (leaf.1, factor * leaf.2), factor * inequality.bound, inequality.isStrict⟩
  else inequality

/-- Rounds the bound, if the sum is an integer. -/
def Inequality.round (table : Table) (inequality : Inequality) : Inequality :=
  let ⟨leaves, bound, isStrict⟩ := inequality
  if !leaves.isEmpty && leaves.all fun leaf => leaf.2.den = 1 && (table.node? leaf.1).any (·.sort matches .int) then
    ⟨leaves, Rat.ofInt (if isStrict then -(-bound).floor - 1 else bound.floor), false⟩
  else inequality

def inequalityOf (table : Table) (fact : Literal) : Option Inequality :=
  match table.node? fact with
  | some { head := .operator .le, arguments := ⟨[a, b]⟩, .. } =>
    let (lower, upper) := if fact % 2 = 0 then (a, b) else (b, a)
    (linearForm table ((Sum.empty.insert lower 1).insert upper (-1)) 0 [] plenty).map fun (constant, leaves) =>
      (Inequality.normalize ⟨leaves, -constant, fact % 2 != 0⟩).round table
  | _ => none

/-- By the facts that they stand for. -/
abbrev Cache := Std.HashMap Literal Inequality

/-- Adds the facts from `i` on to `sum ≤ bound`, which may be strict. Succeeds if the result is false. -/
def refute (table : Table) (facts : Array Literal) (multipliers : Array Rat) (cache : Cache) (i : Nat)
    (sum : Sum Literal) (bound : Rat) (isStrict : Bool) : Except Refusal Cache :=
  if h : i < multipliers.size then
    let multiplier := multipliers[i]
    match facts[i]? with
    | none => .error (.rejected "more multipliers than facts")
    | some fact =>
      if multiplier.num < 0 then .error (.rejected "a multiplier is negative")
      else if multiplier.num = 0 then refute table facts multipliers cache (i + 1) sum bound isStrict
      else
        let known := cache[fact]?
        match known.orElse fun _ => inequalityOf table fact with
        | none => .error (.rejected "a fact with a multiplier is no inequality")
        | some inequality =>
          refute table facts multipliers (if known.isSome then cache else cache.insert fact inequality) (i + 1)
            (sum.addScaled multiplier inequality.leaves) (add bound (multiply multiplier inequality.bound))
            (isStrict || inequality.isStrict)
  else if !sum.cancels then .error (.rejected "a leaf does not cancel")
  else if bound.num < 0 || (isStrict && bound.num = 0) then .ok cache
  else .error (.rejected "no contradiction is reached")
termination_by multipliers.size - i

end Program.Farkas
