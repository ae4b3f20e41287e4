/-!
# The signatures of the theories

The sorts and operators of Core and Reals_Ints, with their ranks. `Values.lean` gives their meaning.

Whatever its logic, a script may use all of them, and a term of sort `Int` may stand where one of sort `Real` is
required. It then stands for its `to_real`, as in the logic AUFLIRA. So a numeral is always an `Int` here. In a logic of
the reals it is a `Real`, with the same value.
-/
namespace Spec

/-- A sort. (The word itself is taken in Lean.) -/
inductive Srt
  | bool
  | int
  | real
  /-- A sort symbol of `declare-sort`. Each declaration has a number of its own. -/
  | declared (number : Nat)
  /-- `(S A B)` is `applied (applied S A) B`. -/
  | applied (symbol argument : Srt)
  /-- In the body of a `define-sort`. -/
  | parameter (position : Nat)
  deriving DecidableEq, Hashable, Inhabited

def Srt.substitute (arguments : List Srt) : Srt → Srt
  | .applied symbol argument => .applied (symbol.substitute arguments) (argument.substitute arguments)
  | .parameter position => arguments.getD position .bool
  | other => other

def Srt.isNumeric (sort : Srt) : Bool := sort matches .int | .real

/-- Whether a term of this sort may stand where the other is required. -/
def Srt.fits (sort required : Srt) : Bool := sort = required || (sort matches .int && required matches .real)

def Srt.allFit : List Srt → List Srt → Bool
  | [], [] => true
  | sort :: sorts, required :: others => sort.fits required && allFit sorts others
  | _, _ => false

/-- The sort that all of these fit. -/
def Srt.common : List Srt → Option Srt
  | [] => none
  | first :: others =>
    if others.all (· = first) then some first
    else if first.isNumeric && others.all isNumeric then some .real
    else none

inductive Operator
  | true | false | not | implies | and | or | xor | equal | distinct | ite
  | numeral (value : Int) | decimal (value : Rat)
  | minus | plus | times | divide | div | mod | abs | le | lt | ge | gt
  | toReal | toInt | isInt | divisible (divisor : Nat)
  deriving DecidableEq, Hashable, Inhabited

/-- No declaration may take one of these names. It may take that of any other operator, and then hides it. -/
def Operator.ofCore : String → Option Operator
  | "and" => some .and | "or" => some .or | "not" => some .not | "=" => some .equal | "ite" => some .ite
  | "true" => some .true | "false" => some .false | "=>" => some .implies | "xor" => some .xor
  | "distinct" => some .distinct
  | _ => none

def Operator.named (name : String) (indices : List Nat) : Option Operator :=
  match indices, name with
  | [], "+" => some .plus | [], "-" => some .minus | [], "*" => some .times | [], "/" => some .divide
  | [], "<=" => some .le | [], "<" => some .lt | [], ">=" => some .ge | [], ">" => some .gt
  | [], "div" => some .div | [], "mod" => some .mod | [], "abs" => some .abs
  | [], "to_real" => some .toReal | [], "to_int" => some .toInt | [], "is_int" => some .isInt
  | [n + 1], "divisible" => some (.divisible (n + 1))
  | [], _ => ofCore name
  | _, _ => none

/--
The sort of the result, for arguments of these sorts. Beyond the standard, `and` and `or` take any number of arguments,
so that the bare word `or` is false. `+` and `*` take one, and `abs` and `to_real` take a `Real`.
-/
def Operator.result (operator : Operator) (sorts : List Srt) : Option Srt :=
  let provided (condition : Bool) (sort : Srt) := if condition then some sort else none
  match operator, sorts with
  | .true, [] | .false, [] | .not, [.bool] => some .bool
  | .and, _ | .or, _ | .implies, _ :: _ :: _ | .xor, _ :: _ :: _ => provided (sorts.all (· matches .bool)) .bool
  | .equal, _ :: _ :: _ | .distinct, _ :: _ :: _ => provided (Srt.common sorts).isSome .bool
  | .ite, [.bool, first, second] => Srt.common [first, second]
  | .numeral _, [] => some .int
  | .decimal _, [] => some .real
  | .plus, _ | .minus, _ | .times, _ | .abs, [_] => (Srt.common sorts).filter Srt.isNumeric
  | .divide, _ :: _ :: _ | .toReal, [_] => provided (sorts.all Srt.isNumeric) .real
  | .div, _ :: _ :: _ | .mod, [_, _] => provided (sorts.all (· matches .int)) .int
  | .le, _ :: _ :: _ | .lt, _ :: _ :: _ | .ge, _ :: _ :: _ | .gt, _ :: _ :: _ | .isInt, [_] =>
    provided (sorts.all Srt.isNumeric) .bool
  | .toInt, [sort] => provided sort.isNumeric .int
  | .divisible _, [.int] => some .bool
  | _, _ => none

end Spec
