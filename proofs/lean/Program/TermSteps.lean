import Program.Numbering
import Program.Step
import Program.Translate

/-! # Term steps (section 4 of FORMAT.md). Nothing is proved of them: a certificate may name any term. -/
namespace Program
open Spec

/-- What the script has declared and defined. -/
structure Names where
  signature : Signature := {}
  bodies : Bodies := {}

def Names.sort (names : Names) (expression : SExpr) : Build Srt :=
  match readSort [] expression { signature := names.signature, nextNumber := 0 } with
  | .ok sort _ => pure sort
  | .error failure _ => .refuse (.ofFailure failure)

def Names.call (names : Names) (name : String) (arguments : List Literal) : Build Literal :=
  match names.signature.functions[name]? with
  | some function => Program.call names.bodies function arguments
  | none => reject s!"not declared: {name}"

def applyNamed (name : String) (indices : List Nat) (arguments : List Literal) : Build Literal :=
  match Operator.named name indices with
  | some operator => apply operator arguments
  | none => .refuse (.ofFailure (.unknown name))

def TermStep.build (names : Names) (numbering : Numbering) : TermStep → Build Literal
  | .apply operator arguments => do
    let arguments ← Build.ofExcept (numbering.resolveAll arguments)
    match operator with
    | .symbol name => applyNamed name [] arguments
    | .list [.reserved "_", .symbol name, .numeral index] => applyNamed name [index] arguments
    | .list (.reserved "_" :: .symbol name :: _) => .refuse (.ofFailure (.unknown name))
    | .list [.reserved "as", .symbol name, sort] =>
      let sort ← names.sort sort
      let term ← names.call name arguments
      demand ((← sortOf term) = sort) "a term has another sort than `as` states"
      return term
    | _ => reject "expected an operator"
  | .call name arguments => do names.call name (← Build.ofExcept (numbering.resolveAll arguments))
  | .integer value => if value.den = 1 then make (.numeral value.num) [] else reject "an Int is not integral"
  | .real value => make (.decimal value) []
  | .element .. => reject "only a model may define an element"

def Numbering.define (numbering : Numbering) (number : Nat) (term : Literal) : Build Numbering := do
  demand (number = numbering.terms.size) "not the next free term number"
  return numbering.add term (← Build.read (·.isFormula term))

end Program
