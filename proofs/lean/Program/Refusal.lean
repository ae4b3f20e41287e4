import Spec.Syntax

/-! Why a check ends early. Nothing is proved of a refusal, since it claims nothing. -/
namespace Program

inductive Refusal
  | rejected (reason : String)
  /-- `probant-check` may accept it. -/
  | unsupported (what : String)

def Refusal.within (place : String) : Refusal → Refusal
  | .rejected reason => .rejected s!"{place}: {reason}"
  | .unsupported what => .unsupported s!"{what}, at {place}"

/-- The part of `probant-check` that knows a name which the specification does not. -/
def theoryOf (name : String) : Option String :=
  let among (names : String) := (names.splitOn " ").contains name
  if name.startsWith "@" then some "names that start with @"
  else if among "Array select store const" then some "arrays"
  else if name.startsWith "bv" || among "BitVec concat extract repeat zero_extend sign_extend rotate_left rotate_right \
      int2bv int_to_bv ubv_to_int sbv_to_int" then some "bitvectors"
  else if name.startsWith "fp" || name.startsWith "Float" || name.startsWith "round" ||
      among "RoundingMode RNE RNA RTP RTN RTZ to_fp to_fp_unsigned +oo -oo +zero -zero NaN" then some "floats"
  else if among "declare-datatype declare-datatypes match is" then some "datatypes"
  else if among "forall exists define-fun-rec define-funs-rec" then some "quantifiers"
  else if among "par declare-sort-parameter" then some "polymorphism"
  else if name.startsWith "str." || name.startsWith "re." || among "String RegLan RegEx" then some "strings"
  else if (name.startsWith "-" && (name.drop 1).all fun c => c.isDigit || c = '.') || name.startsWith "ext_rotate" ||
      among "implies iff if rem ^ ** at-most at-least pble pbge pbeq lambda partial-order update-field update \
        eval labels check-sat check-sat-using" then some "dialects"
  else none

def Refusal.ofFailure : Spec.Failure → Refusal
  | .illFormed reason => .rejected reason
  | .unsupported what => .unsupported what
  | .unknown name =>
    match theoryOf name with
    | some theory => .unsupported s!"{theory} ({name})"
    | none => .rejected s!"unknown name, or a wrong use of it: {name}"

/-- Fuel for a loop whose end is not worth a proof. No run lasts long enough to use it up. -/
@[irreducible, noinline] def plenty : Nat := 1 <<< 62

def outOfFuel : Refusal := .rejected "the check takes too many steps"

end Program
