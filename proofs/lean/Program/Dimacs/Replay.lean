import Program.Dimacs.Solution
import Program.Segment

/-!
# A certificate for DIMACS (section 9 of FORMAT.md)

The variables become Boolean constants in the table, and an added variable is the term that defines it.
-/
namespace Program.Dimacs

def variableOf (number : Nat) : Build Literal := intern (.call number .bool) []

def literalOf (literal : Int) : Build Literal := do
  let positive ← variableOf literal.natAbs
  return if literal > 0 then positive else negate positive

def addClause (clauses : Clauses) (clause : Spec.Dimacs.Clause) : Build Clauses := do
  return clauses.push ⟨(← Build.map literalOf clause).toArray, 0, 1⟩

def definition (numbering : Numbering) : TermStep → Build Literal
  | .apply (.symbol "or") arguments => do make .or (← Build.ofExcept (numbering.resolveAll arguments))
  | _ => reject "the only operator on DIMACS variables is or"

def allows (rule : Rule) (hints : Array Nat) : Bool := rule matches .rup && hints.all (hintIndex · = 0)

def steps (replay : Replay) : Build (Step × Replay) :=
  let ⟨certificate, numbering, derivation⟩ := replay
  segment definition allows {} certificate numbering derivation plenty

def readModel (formula : Spec.Dimacs.Formula) (marks : Marks) (certificate : Certificate) :
    Nat → Except Refusal (Marks × Certificate)
  | 0 => .error outOfFuel
  | fuel + 1 => do
    let giveOnce marks literal :=
      if marks.has literal then .error (.rejected "a point is given twice") else give formula marks literal
    match ← certificate.next with
    | (.sat, certificate) => return (marks, certificate)
    | (.true literals, certificate) => readModel formula (← literals.foldlM giveOnce marks) certificate fuel
    | _ => throw (.rejected "the step cannot be part of a model")

/-- Up to the conclusion. -/
def conclude (formula : Spec.Dimacs.Formula) (certificate : Certificate) : Build (Verdict × Replay) := do
  if formula.variables > 16777216 then .refuse (.unsupported "more than 2^24 variables") else
  let number (numbering : Numbering) (next : Nat) := do return numbering.add (← variableOf next) true
  let numbering ← Build.fold number {} (List.range' 1 formula.variables)
  let clauses ← Build.fold addClause #[.absent] formula.clauses
  let (conclusion, replay) ← steps ⟨certificate, numbering, { clauses }⟩
  match conclusion with
  | .unknown => return (.unverified, replay)
  | .unsat number =>
    demand (← replay.derivation.liveClause {} replay.numbering number).isEmpty "the clause is not empty"
    return (.unsat, replay)
  | .model .plain =>
    let (marks, certificate) ← Build.ofExcept (readModel formula ⟨.empty⟩ replay.certificate plenty)
    demand (satisfies marks formula) "the model does not satisfy a clause"
    return (.sat, { replay with certificate })
  | _ => reject "the step is not allowed here"

def finish (replay : Replay) : Build Unit := do
  let (last, replay) ← steps replay
  demand (last matches .end) "the step is not allowed after the conclusion"
  demand replay.certificate.isAtEnd "the certificate goes on after end"

end Program.Dimacs
