import Spec.Terms

/-!
# The values of terms

SMT-LIB 2.6, section 5.3, and the definitions of the theories.

Lean has no real numbers without a large library. So `R` stands for any ordered field with a floor function: the reals
are one, and so are the rationals. The integers are among its elements.
-/
namespace Spec

attribute [scoped instance] Lean.Grind.Ring.intCast

class Reals (R : Type) extends
    Lean.Grind.Field R, LE R, LT R, Std.IsLinearOrder R, Std.LawfulOrderLT R, Lean.Grind.OrderedRing R where
  floor : R → Int
  floor_le : ∀ x : R, (floor x : R) ≤ x
  lt_floor_add_one : ∀ x : R, x < ((floor x + 1 : Int) : R)

instance : Reals Rat where
  floor := Rat.floor
  floor_le := Rat.floor_le
  lt_floor_add_one := Rat.lt_floor_add_one

/-- `E` has the elements of all other sorts. -/
inductive Value (R E : Type)
  | truth (holds : Prop)
  | number (value : R)
  | element (value : E)

variable {R E : Type} [Reals R]

def ofRat (q : Rat) : R := (q.num : R) / ((q.den : Int) : R)

/-! Operators keep to their sorts (`Proofs.Sorted.apply`), so the second case of each of these two does not arise. -/

def Value.isTrue : Value R E → Prop
  | .truth holds => holds
  | _ => False

def Value.toNumber : Value R E → R
  | .number value => value
  | _ => 0

def Value.toInt (value : Value R E) : Int := Reals.floor value.toNumber

def Value.ofInt (n : Int) : Value R E := .number n

/-- The values of each sort, where `domain` gives those of the declared ones. -/
def Value.HasSort (domain : Srt → E → Prop) (value : Value R E) : Srt → Prop
  | .bool => ∃ holds, value = .truth holds
  | .int => ∃ n, value = .ofInt n
  | .real => ∃ x, value = .number x
  | sort => ∃ e, value = .element e ∧ domain sort e

/-- A structure, in the standard's words: all that the theories leave open. -/
structure Interpretation (R E : Type) [Reals R] where
  domain : Srt → E → Prop
  nonempty : ∀ sort, ∃ e, domain sort e
  /-- A declared function is known by its number and its range. Only arguments of its domain matter. -/
  function : Nat → Srt → List (Value R E) → Value R E
  function_sorted : ∀ number range arguments, (function number range arguments).HasSort domain range
  /-- `/`, `div` and `mod` are total, and these are their values for the divisor 0. -/
  divideByZero : R → R
  divByZero : Int → Int
  modByZero : Int → Int

/-- The attribute `:chainable`. -/
def Chained {α : Type} (relation : α → α → Prop) : List α → Prop
  | first :: second :: rest => relation first second ∧ Chained relation (second :: rest)
  | _ => True

/-- `=>` has the attribute `:right-assoc`. -/
def Implied : List Prop → Prop
  | [] => False
  | [conclusion] => conclusion
  | premise :: rest => premise → Implied rest

open Classical

noncomputable def Interpretation.divide (I : Interpretation R E) (x y : R) : R :=
  if y = 0 then I.divideByZero x else x / y

/-- As in the standard, Lean's `/` and `%` on integers leave a remainder from 0 to `|n| - 1`. -/
def Interpretation.div (I : Interpretation R E) (m n : Int) : Int := if n = 0 then I.divByZero m else m / n

def Interpretation.mod (I : Interpretation R E) (m n : Int) : Int := if n = 0 then I.modByZero m else m % n

/-- A fold is the attribute `:left-assoc`. Two truth values are equal if both hold or neither does. -/
noncomputable def Operator.apply (I : Interpretation R E) (operator : Operator) (arguments : List (Value R E)) :
    Value R E :=
  let numbers := arguments.map Value.toNumber
  match operator, arguments with
  | .true, _ => .truth True
  | .false, _ => .truth False
  | .not, [a] => .truth ¬a.isTrue
  | .implies, _ => .truth (Implied (arguments.map Value.isTrue))
  | .and, _ => .truth (∀ a ∈ arguments, a.isTrue)
  | .or, _ => .truth (∃ a ∈ arguments, a.isTrue)
  | .xor, a :: rest => rest.foldl (fun x y => .truth (x ≠ y)) a
  | .equal, _ => .truth (Chained (· = ·) arguments)
  | .distinct, _ => .truth (arguments.Pairwise (· ≠ ·))
  | .ite, [condition, a, b] => if condition.isTrue then a else b
  | .numeral n, _ => .ofInt n
  | .decimal q, _ => .number (ofRat q)
  | .minus, [a] => .number (-a.toNumber)
  | .minus, a :: _ => .number (numbers.tail.foldl (· - ·) a.toNumber)
  | .plus, _ => .number (numbers.foldl (· + ·) 0)
  | .times, _ => .number (numbers.foldl (· * ·) 1)
  | .divide, a :: _ => .number (numbers.tail.foldl I.divide a.toNumber)
  | .div, a :: rest => .ofInt ((rest.map Value.toInt).foldl I.div a.toInt)
  | .mod, [a, b] => .ofInt (I.mod a.toInt b.toInt)
  | .abs, [a] => .number (if 0 ≤ a.toNumber then a.toNumber else -a.toNumber)
  | .le, _ => .truth (Chained (· ≤ ·) numbers)
  | .lt, _ => .truth (Chained (· < ·) numbers)
  | .ge, _ => .truth (Chained (· ≥ ·) numbers)
  | .gt, _ => .truth (Chained (· > ·) numbers)
  | .toReal, [a] => a
  | .toInt, [a] => .ofInt (Reals.floor a.toNumber)
  | .isInt, [a] => .truth (∃ n : Int, a = .ofInt n)
  | .divisible n, [a] => .truth ((n : Int) ∣ a.toInt)
  | _, _ => .truth False -- no well-sorted term has these

/-- The values of the variables. -/
abbrev Valuation (R E : Type) := String → Value R E

/-- For closed terms, which have no use for one. -/
def Valuation.empty : Valuation R E := fun _ => .truth False

def Valuation.bind (valuation : Valuation R E) : List String → List (Value R E) → Valuation R E
  | name :: names, value :: values => bind (fun other => if other = name then value else valuation other) names values
  | _, _ => valuation

/-- The defined functions, by their numbers. -/
abbrev Meanings (R E : Type) := Nat → List (Value R E) → Value R E

noncomputable def Term.value (I : Interpretation R E) (defined : Meanings R E) (valuation : Valuation R E) :
    Term → Value R E
  | .operator op arguments => op.apply I (arguments.map (value I defined valuation))
  | .call function arguments =>
    let values := arguments.map (value I defined valuation)
    if function.isDefined then defined function.number values else I.function function.number function.range values
  | .variable name => valuation name
  | .let names values body => body.value I defined (valuation.bind names (values.map (value I defined valuation)))

/-- Definitions are given last first. A body sees its parameters, and the definitions before its own. -/
noncomputable def meanings (I : Interpretation R E) : List Definition → Meanings R E
  | [], _, _ => .truth False -- no term calls a function before its definition
  | last :: earlier, number, arguments =>
    if number = last.function.number
    then last.body.value I (meanings I earlier) (Valuation.empty.bind last.parameters arguments)
    else meanings I earlier number arguments

/-- A closed term of sort `Bool`, with the definitions that were made before it. -/
structure Formula where
  definitions : List Definition
  term : Term

def Formula.Holds (I : Interpretation R E) (formula : Formula) : Prop :=
  (formula.term.value I (meanings I formula.definitions) .empty).isTrue

end Spec
