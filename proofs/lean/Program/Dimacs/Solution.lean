import Spec.Dimacs
import Program.Facts

/-! # Assignments, and the solutions that other solvers print (sections 9 and 10 of FORMAT.md) -/
namespace Program.Dimacs
open Spec Spec.Dimacs

def maxVariable : Nat := 268435455

/-- Twice the variable, plus one for a negation. -/
@[inline] def encode (literal : Int) : Literal := if literal > 0 then 2 * literal.natAbs else 2 * literal.natAbs + 1

/-- A variable is true if its positive literal is marked. -/
def satisfies (marks : Marks) (formula : Dimacs.Formula) : Bool :=
  formula.clauses.all (·.any fun literal => marks.has (2 * literal.natAbs) == decide (literal > 0))

def give (formula : Dimacs.Formula) (marks : Marks) (literal : Literal) : Except Refusal Marks :=
  if literal < 2 || literal / 2 > formula.variables then .error (.rejected "no such variable")
  else if marks.has (negate literal) then .error (.rejected "a variable is both true and false")
  else .ok (marks.insert literal)

def readValues (formula : Dimacs.Formula) (marks : Marks) : List Word → Except Refusal Marks
  | [.integer 0] => .ok marks
  | .integer literal :: rest => do readValues formula (← give formula marks (encode literal)) rest
  | .other "v" :: rest => readValues formula marks rest
  | _ => .error (.rejected "expected literals, and a final 0")

def readSolution (formula : Dimacs.Formula) (text : ByteArray) (start : Nat) : Except Refusal Marks :=
  match wordsFrom text start [] with
  | .other "s" :: .other "SATISFIABLE" :: .other "v" :: words => readValues formula ⟨.empty⟩ words
  | _ => .error (.rejected "expected s SATISFIABLE, and a v line")

end Program.Dimacs
