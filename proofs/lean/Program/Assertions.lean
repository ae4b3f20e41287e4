import Std.Data.HashMap.Basic
import Program.Table

/-!
# The active assertions

Each assertion gets the next serial number. A clause rests on the active assertions up to some number, and is good for
as long as the one with that number is active. Number 0 is `true`, and stays. So a `pop` need not look at any clause.
-/
namespace Program

structure Assertion where
  level : Nat
  serial : Nat
  literal : Literal

structure Assertions where
  /-- The last first. -/
  stack : List Assertion := []
  /-- By serial number: one more than the literal, or 0 once it is popped. -/
  active : Array Nat := #[trueLiteral + 1]
  /-- Where to look for a literal. It is not trusted. -/
  serials : Std.HashMap Literal Nat := {}

def clearFrom (entries : Array Nat) (start : Nat) : Array Nat :=
  if h : start < entries.size then clearFrom (entries.set start 0) (start + 1) else entries
termination_by entries.size - start

namespace Assertions

@[inline] def isActive (assertions : Assertions) (serial : Nat) : Bool := assertions.active.getD serial 0 != 0

/-- The serial number of an active assertion of this literal. -/
def find (assertions : Assertions) (literal : Literal) : Option Nat :=
  assertions.serials[literal]?.filter fun serial => assertions.active.getD serial 0 = literal + 1

def add (assertions : Assertions) (level : Nat) (literal : Literal) : Assertions :=
  let isKnown := (assertions.find literal).isSome
  let ⟨stack, active, serials⟩ := assertions
  let serial := active.size
  let serials := if isKnown then serials else serials.insert literal serial
  ⟨⟨level, serial, literal⟩ :: stack, active.push (literal + 1), serials⟩

@[inline] def dropWhile (assertions : Assertions) (isDropped : Nat → Bool) : Assertions :=
  let ⟨stack, active, serials⟩ := assertions
  let first := (stack.takeWhile (isDropped ·.level)).foldl (fun first dropped => min first dropped.serial) active.size
  ⟨stack.dropWhile (isDropped ·.level), clearFrom active first, serials⟩

end Assertions
end Program
