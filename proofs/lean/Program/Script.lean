import Std.Data.HashSet.Basic
import Spec.Script
import Program.ModelSteps
import Program.Segment

/-!
# Checking a script (sections 3 and 8 of FORMAT.md)

The commands are read and executed by the specification itself. Beside its state, the checker keeps the same definitions
and assertions as core terms.
-/
namespace Program
open Spec

structure Checker where
  state : State := {}
  bodies : Bodies := {}
  assertions : Assertions := {}
  replay : Replay
  model : GivenModel := {}

def Replay.segment (replay : Replay) (names : Names) (assertions : Assertions) : Build (Step × Replay) :=
  let ⟨certificate, numbering, derivation⟩ := replay
  Program.segment (TermStep.build names) (fun _ _ => true) assertions certificate numbering derivation plenty

/-- Whether each literal denies `true`, an active assertion or an assumption. -/
def deniesQuery (assertions : Assertions) (assumptions : List Literal) (clause : Array Literal) : Bool :=
  let assumed := Std.HashSet.ofList assumptions
  clause.all fun literal =>
    literal = falseLiteral || (assertions.find (negate literal)).isSome || assumed.contains (negate literal)

namespace Checker

def query (checker : Checker) (assumptions : List Term) : Build (Verdict × Checker) := do
  let ⟨state, bodies, assertions, replay, model⟩ := checker
  let assumptions ← Build.map (translateFormula bodies) assumptions
  let (conclusion, replay) ← replay.segment ⟨state.signature, bodies⟩ assertions
  match conclusion with
  | .unknown => return (.unverified, ⟨state, bodies, assertions, replay, model⟩)
  | .unsat number =>
    let clause ← replay.derivation.liveClause assertions replay.numbering number
    demand (deniesQuery assertions assumptions clause) "a literal is not the negation of an assertion or assumption"
    return (.unsat, ⟨state, bodies, assertions, replay, model⟩)
  | .model kind =>
    let ⟨certificate, numbering, derivation⟩ := replay
    let size := numbering.terms.size
    let (model, numbering, certificate) ←
      (model.before kind).read ⟨state.signature, bodies⟩ numbering certificate plenty
    model.points.requireTrue (assumptions ++ assertions.stack.map (·.literal))
    return (.sat, ⟨state, bodies, assertions, ⟨certificate, numbering.shrink size, derivation⟩, model⟩)
  | _ => reject "the script is at a query, which needs a conclusion"

/-- Follows a command that the specification has executed, with the result `after`. -/
def follow (checker : Checker) (command : Command) (after : State) : Build Checker := do
  let ⟨state, bodies, assertions, replay, model⟩ := checker
  let emptied (replay : Replay) : Replay := ⟨replay.certificate, {}, replay.derivation.forget⟩
  match command with
  | .assert term => return ⟨after, bodies, assertions.add state.level (← translateFormula bodies term), replay, model⟩
  | .push (count + 1) =>
    let (last, replay) ← replay.segment ⟨state.signature, bodies⟩ assertions
    demand (last matches .push) "the script is at a push"
    return ⟨after, bodies, assertions, { replay with numbering := replay.numbering.push (count + 1) }, model⟩
  | .pop _ =>
    let replay := { replay with numbering := replay.numbering.popTo after.level }
    return ⟨after, bodies, assertions.dropWhile (· > after.level), replay, model⟩
  | .resetAssertions => return ⟨after, bodies, {}, emptied replay, model⟩
  | .reset => return ⟨after, bodies, {}, emptied replay, {}⟩
  | _ => return ⟨after, bodies, assertions, replay, model⟩

def finish (checker : Checker) : Build Unit := do
  let ⟨state, bodies, assertions, replay, _⟩ := checker
  let (last, replay) ← replay.segment ⟨state.signature, bodies⟩ assertions
  demand (last matches .end) "the script is at its end"
  demand replay.certificate.isAtEnd "the certificate goes on after end"

inductive Progress
  | goesOn (checker : Checker)
  | answered (verdict : Verdict) (checker : Checker)
  | exited

def command (checker : Checker) (expression : SExpr) : Build Progress := do
  let ⟨state, bodies, assertions, replay, model⟩ := checker
  match state.read expression with
  | .error failure => .refuse (.ofFailure failure)
  | .ok (command, definitions, state) =>
    let checker : Checker := ⟨state, ← define bodies definitions, assertions, replay, model⟩
    match command with
    | .exit => checker.finish; return .exited
    | .checkSat assumptions =>
      let (verdict, checker) ← checker.query assumptions
      return .answered verdict checker
    | command =>
      match state.execute command with
      | .error failure => .refuse (.ofFailure failure)
      | .ok after => return .goesOn (← checker.follow command after)

end Checker

/-- The verdicts, and what ended the check early. A verdict holds whatever comes after it. -/
structure Outcome where
  verdicts : List Verdict
  refusal : Option Refusal := none

def describePlace (text : ByteArray) (place : Nat) : String :=
  let (line, start) := place.fold (init := (1, 0)) fun i _ (line, start) =>
    if charAt text i = '\n' then (line + 1, i + 1) else (line, start)
  s!"the command at {line}:{place - start + 1}"

/-- The verdicts that are `done` come last first. -/
def checkCommands (text : ByteArray) (checker : Checker) (table : Table) (done : List Verdict) : List Located → Outcome
  | [] =>
    match (checker.finish table).1 with
    | .ok .. => ⟨done.reverse, none⟩
    | .refused refusal => ⟨done.reverse, refusal⟩
  | ⟨place, expression⟩ :: rest =>
    match (checker.command expression table).1 with
    | .ok (.goesOn checker) table => checkCommands text checker table done rest
    | .ok (.answered verdict checker) table => checkCommands text checker table (verdict :: done) rest
    | .ok .exited _ => ⟨done.reverse, none⟩
    | .refused refusal => ⟨done.reverse, refusal.within (describePlace text place)⟩

def checkScript (input certificate : ByteArray) : Outcome :=
  match Certificate.open certificate (contentStart certificate) with
  | .ok certificate => checkCommands input { replay := { certificate } } .initial [] (expressions input)
  | .error refusal => ⟨[], refusal⟩

end Program
