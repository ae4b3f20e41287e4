import Spec.Dimacs
import Spec.Script

/-!
# The specification

What the bytes of an input ask, and when `sat` and `unsat` are the right answers. The theorems in `Proofs.lean` are
stated in the words of this file and of the folder `Spec`. Read that in this order: `Syntax`, `Theories`, `Terms`,
`Values`, `Script`, `Dimacs`.
-/
namespace Spec

inductive Query
  | script (formulas : List Formula)
  | dimacs (formula : Dimacs.Formula)

/-- The queries of an input, in order. If it has an error, or goes beyond this specification, `none` ends the list. -/
def queries (input : ByteArray) : List (Option Query) :=
  if Dimacs.isDimacs input then [(Dimacs.read input).toOption.map .dimacs]
  else (State.queries {} (expressions input)).map (·.map .script)

/-- No interpretation makes it true, whichever ordered field with a floor stands for the reals. -/
def Query.Unsat : Query → Prop
  | .script formulas => ∀ (R E : Type) [Reals R] (I : Interpretation R E), ¬∀ formula ∈ formulas, formula.Holds I
  | .dimacs formula => ¬formula.Satisfiable

/--
Some interpretation over the rationals makes it true. Without quantifiers, any extension of it to the reals does too. A
query such as `x * x = 2` is neither `Sat` nor `Unsat`, and so can get no verdict.
-/
def Query.Sat : Query → Prop
  | .script formulas => ∃ (E : Type) (I : Interpretation Rat E), ∀ formula ∈ formulas, formula.Holds I
  | .dimacs formula => formula.Satisfiable

end Spec
