import Program.Binary
import Program.Table
import Program.Text

/-! # A certificate as a stream of steps -/
namespace Program

structure Certificate where
  bytes : ByteArray
  isBinary : Bool
  place : Nat
  lastTerm : Nat := 0
  steps : Nat := 0

namespace Certificate

/-- Reads the header, which is at `start`. -/
def «open» (bytes : ByteArray) (start : Nat) : Except Refusal Certificate :=
  if Spec.slice bytes start 4 = "\x89PBC" then
    if bytes[start + 4]? = some 1 then .ok { bytes, isBinary := true, place := start + 5 }
    else .error (.rejected "unknown version of the certificate format")
  else match Text.header bytes start with
    | .ok _ place => .ok { bytes, isBinary := false, place }
    | .error refusal _ => .error refusal

def describe (steps : Nat) : String := s!"step {steps}"

@[inline] def next (certificate : Certificate) : Except Refusal (Step × Certificate) :=
  let ⟨bytes, isBinary, place, lastTerm, steps⟩ := certificate
  match if isBinary then Binary.step lastTerm bytes place else Text.step bytes place with
  | .ok step place =>
    .ok (step, ⟨bytes, isBinary, place, if let .term number _ := step then number else lastTerm, steps + 1⟩)
  | .error refusal _ => .error (refusal.within (describe (steps + 1)))

def isAtEnd (certificate : Certificate) : Bool :=
  if certificate.isBinary then certificate.place = certificate.bytes.size
  else (Text.tokenFrom certificate.bytes certificate.place).1 matches .blank

end Certificate

@[inline] def atStep {α : Type} (steps : Nat) (action : Build α) : Build α :=
  action.within fun _ => Certificate.describe steps

end Program
