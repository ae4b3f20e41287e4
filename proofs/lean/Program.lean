import Spec
import Program.Dimacs.Lrat
import Program.Dimacs.Replay
import Program.Script

/-! # The checker. `Proofs.lean` has the theorems about `check`. -/
namespace Program
open Spec

def checkDimacsCertificate (formula : Dimacs.Formula) (certificate : Certificate) : Outcome :=
  match (Dimacs.conclude formula certificate .initial).1 with
  | .refused refusal => ⟨[], refusal⟩
  | .ok (verdict, replay) table =>
    match (Dimacs.finish replay table).1 with
    | .ok .. => ⟨[verdict], none⟩
    | .refused refusal => ⟨[verdict], refusal⟩

/-- The first byte tells what kind of evidence it is. -/
def checkDimacs (formula : Dimacs.Formula) (evidence : ByteArray) : Outcome :=
  let isBinaryLrat := charAt evidence (contentStart evidence) matches 'a' | 'd'
  let start := Spec.Dimacs.skipComments evidence (contentStart evidence)
  if formula.variables > Dimacs.maxVariable then ⟨[], some (.rejected "more than 2^28 - 1 variables")⟩
  else if isBinaryLrat || (charAt evidence start).isDigit then
    match Lrat.check formula evidence isBinaryLrat start with
    | .ok () => ⟨[.unsat], none⟩
    | .error refusal => ⟨[], refusal⟩
  else if charAt evidence start = 's' then
    match Dimacs.readSolution formula evidence start with
    | .ok marks =>
      if Dimacs.satisfies marks formula then ⟨[.sat], none⟩
      else ⟨[], some (.rejected "the model does not satisfy a clause")⟩
    | .error refusal => ⟨[], refusal⟩
  else match Certificate.open evidence start with
    | .ok certificate => checkDimacsCertificate formula certificate
    | .error refusal => ⟨[], refusal⟩

def check (input certificate : ByteArray) : Outcome :=
  if Spec.Dimacs.isDimacs input then
    match Spec.Dimacs.read input with
    | .ok formula => checkDimacs formula certificate
    | .error failure => ⟨[], some (.ofFailure failure)⟩
  else checkScript input certificate

end Program
