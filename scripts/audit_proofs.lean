import Lean
import Main
import Proofs

/-!
Prints the axioms that the theorems of proofs/lean rest on, and fails unless they are Lean's own three. It also fails if
a definition there would run as something else than what the theorems are about.
-/
open Lean Elab Command

def isOurs (module : Name) : Bool := [`Spec, `Program, `Proofs, `Main].contains module.getRoot

/-- The compiler makes an `_unsafe_rec` of each recursive definition, from that definition. -/
def objection (environment : Environment) (info : ConstantInfo) : Option String :=
  if info matches .axiomInfo _ then "is an axiom"
  else if info matches .opaqueInfo _ then "is opaque or partial"
  else if info.isUnsafe || (info.isPartial && !(info.name matches .str _ "_unsafe_rec")) then "is unsafe"
  else if isExtern environment info.name then "is extern"
  else if (Compiler.getImplementedBy? environment info.name).isSome then "is implemented by another definition"
  else if Compiler.hasCSimpAttribute environment info.name then "replaces a definition in compiled code"
  else if hasInitAttr environment info.name then "is initialized by an action"
  else none

def foreignAxioms (name : Name) : CommandElabM (Array Name) := do
  return (← collectAxioms name).filter (![``propext, ``Classical.choice, ``Quot.sound].contains ·)

def calls (environment : Environment) (caller callee : Name) : Bool :=
  (environment.find? caller).any (·.getUsedConstantsAsSet.contains callee)

run_cmd do
  let environment ← getEnv
  for module in environment.header.moduleNames, data in environment.header.moduleData do
    if !isOurs module then continue
    for imported in data.imports do
      if module.getRoot == `Spec && ![`Spec, `Init, `Std].contains imported.module.getRoot then
        throwError "{module} imports {imported.module}"
    for info in data.constants do
      if let some reason := objection environment info then throwError "{info.name} {reason}"
  for name in [``unsat_is_right, ``sat_is_right, ``nothing_is_skipped] do
    IO.println s!"{name} rests on {← collectAxioms name}"
    if !(← foreignAxioms name).isEmpty then throwError "{name} rests on more than Lean's axioms"
  if !(calls environment ``main ``run && calls environment ``run ``Program.check) then
    throwError "main does not call Program.check"

/-! The audit must object to each of these. -/

namespace Planted
axiom assumed : False
theorem resting : 0 = 1 := assumed.elim
unsafe def unchecked : Nat := 1
@[implemented_by unchecked] def replaced : Nat := 0
@[extern "planted"] def foreign (n : Nat) : Nat := n
partial def endless (n : Nat) : Nat := endless n
end Planted

open Planted in
run_cmd do
  for name in [``assumed, ``unchecked, ``replaced, ``foreign, ``endless] do
    if (objection (← getEnv) (← getConstInfo name)).isNone then throwError "the audit passes {name}"
  if (← foreignAxioms ``resting).isEmpty then throwError "the audit misses an axiom"
