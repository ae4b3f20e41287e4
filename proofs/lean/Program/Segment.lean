import Program.Certificate
import Program.Derivation
import Program.TermSteps

/-! # The term steps and clause steps of a segment (section 3 of FORMAT.md) -/
namespace Program

inductive Verdict
  | sat | unsat | unverified
  deriving DecidableEq

structure Replay where
  certificate : Certificate
  numbering : Numbering := {}
  derivation : Derivation := {}

/-- Gives the first step of another kind. `term` builds a term, and `allows` says which rules and hints there may be. -/
@[specialize] def segment (term : Numbering → TermStep → Build Literal) (allows : Rule → Array Nat → Bool)
    (assertions : Assertions) (certificate : Certificate) (numbering : Numbering) (derivation : Derivation) :
    Nat → Build (Step × Replay)
  | 0 => .refuse outOfFuel
  | fuel + 1 => do
    let (step, certificate) ← Build.ofExcept certificate.next
    let steps := certificate.steps
    match step with
    | .derive number clause hints rule =>
      demand (allows rule hints) "the step is not allowed here"
      let derivation ← atStep steps (derivation.derive assertions numbering number clause hints rule)
      segment term allows assertions certificate numbering derivation fuel
    | .delete numbers => segment term allows assertions certificate numbering (derivation.delete numbers) fuel
    | .term number body =>
      let numbering ← atStep steps do numbering.define number (← term numbering body)
      segment term allows assertions certificate numbering derivation fuel
    | .assume number literal =>
      let derivation ← atStep steps (derivation.assume assertions numbering number literal)
      segment term allows assertions certificate numbering derivation fuel
    | other => return (other, ⟨certificate, numbering, derivation⟩)

end Program
