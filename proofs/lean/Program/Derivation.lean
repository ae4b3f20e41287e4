import Program.Rules.Axioms
import Program.Rules.Congruence
import Program.Rules.Farkas
import Program.Rules.Hints

/-! # Clause steps: deny the clause, follow the hints, and let the rule find a contradiction -/
namespace Program

/-- What the rules keep from step to step. -/
structure Memory where
  classes : Classes := {}
  inequalities : Farkas.Cache := {}

structure Derivation where
  clauses : Clauses := #[.absent]
  facts : Facts := {}
  memory : Memory := {}

def Rule.parameters : Rule → Array Nat
  | .congruence terms | .axiom _ terms => terms
  | _ => #[]

/-- Succeeds if the facts are contradictory. -/
def Rule.refute (rule : Rule) (parameters : List Literal) (facts : Facts) (memory : Memory) : Build (Facts × Memory) :=
  let ⟨classes, inequalities⟩ := memory
  match rule with
  | .rup => reject "no contradiction is reached"
  | .congruence _ => do
    let classes ← Build.consult (Congruence.refute · classes facts.trail parameters)
    return (facts, ⟨classes, inequalities⟩)
  | .farkas multipliers => do
    let inequalities ← Build.consult (Farkas.refute · facts.trail multipliers inequalities 0 .empty 0 false)
    return (facts, ⟨classes, inequalities⟩)
  | .axiom name _ => do
    let facts := (← name.clauses parameters).foldl (fun facts clause => facts.offer clause.toArray) facts
    demand facts.isContradictory "no contradiction is reached"
    return (facts, ⟨classes, inequalities⟩)

namespace Derivation

def derive (derivation : Derivation) (assertions : Assertions) (numbering : Numbering) (number : Nat)
    (clause hints : Array Nat) (rule : Rule) : Build Derivation := do
  let ⟨clauses, facts, memory⟩ := derivation
  let (literals, scope) ← Build.ofExcept (numbering.resolveClause clause)
  let (facts, restsOn) ← Build.consult (followHints · assertions numbering clauses hints 0 (facts.deny literals) 0)
  let parameters ← Build.ofExcept (numbering.resolveAll rule.parameters)
  let (facts, memory) ← if facts.isContradictory then pure (facts, memory) else rule.refute parameters facts memory
  return ⟨← Build.ofExcept (clauses.store number ⟨literals, restsOn, scope⟩), facts, memory⟩

def assume (derivation : Derivation) (assertions : Assertions) (numbering : Numbering) (number signed : Nat) :
    Build Derivation := do
  let ⟨clauses, facts, memory⟩ := derivation
  let literal ← Build.ofExcept (numbering.resolve signed)
  match assertions.find literal with
  | none => reject "the term is not an active assertion"
  | some serial =>
    return ⟨← Build.ofExcept (clauses.store number ⟨#[literal], serial, numbering.scopes[signed / 2]!⟩), facts, memory⟩

def delete (derivation : Derivation) (numbers : Array Nat) : Derivation :=
  { derivation with clauses := derivation.clauses.delete numbers }

/-- The numbers stay used. -/
def forget (derivation : Derivation) : Derivation :=
  { derivation with clauses := Array.replicate derivation.clauses.size .absent }

def liveClause (derivation : Derivation) (assertions : Assertions) (numbering : Numbering) (number : Nat) :
    Build (Array Literal) := do
  let clause := derivation.clauses.getD number .absent
  demand (clause.isLive assertions numbering) s!"no such clause: c{number}"
  return clause.literals

end Derivation
end Program
