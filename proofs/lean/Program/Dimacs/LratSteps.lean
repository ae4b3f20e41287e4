import Program.Binary
import Program.Dimacs.Solution

/-! # Reading LRAT (section 10 of FORMAT.md). Nothing is proved of it, since any step is checked. -/
namespace Program.Lrat
open Spec Spec.Dimacs Program.Dimacs

inductive Step
  /-- A group is a clause that has the negation of the first literal, with the hints for its resolvent. -/
  | addition (number : Nat) (clause : Array Literal) (hints : Array Nat) (groups : List (Nat × Array Nat))
  | deletion (numbers : Array Nat)
  | end

def digitsFrom (text : ByteArray) (place value : Nat) : Nat × Nat :=
  if place < text.size ∧ (charAt text place).isDigit ∧ value >>> 57 = 0
  then digitsFrom text (place + 1) (10 * value + ((charAt text place).toNat - '0'.toNat)) else (value, place)
termination_by text.size - place

/-- An integer as the binary encoding has it: twice its magnitude, plus one if it is negative. -/
@[inline] def textInteger : Parse Nat := fun text place =>
  let place := skipComments text place
  let sign := if charAt text place = '-' then 1 else 0
  let (value, next) := digitsFrom text (place + sign) 0
  if next = place + sign || (next < text.size && !isWhiteSpace (charAt text next))
  then .error (.rejected "expected an integer") place
  else .ok (if value = 0 then 0 else 2 * value + sign) next

def integers (isBinary : Bool) (items : Array Nat) : Nat → Parse (Array Nat)
  | 0 => throw outOfFuel
  | fuel + 1 => do
    let item ← if isBinary then Binary.natural else textInteger
    if item < 2 then return items else integers isBinary (items.push item) fuel

def unsigned (item : Nat) : Parse Nat :=
  if item % 2 = 0 then pure (item / 2) else malformed "a clause number is negative"

def addition (isBinary : Bool) (number : Nat) : Parse Step := do
  let clause ← integers isBinary #[] plenty
  if clause.any (· / 2 > maxVariable) then malformed "a variable is too large"
  let (hints, groups) := (← integers isBinary #[] plenty).foldr (init := (#[], [])) fun item (hints, groups) =>
    if item % 2 = 0 then (hints.push (item / 2), groups) else (#[], (item / 2, hints.reverse) :: groups)
  return .addition (← unsigned number) clause hints.reverse groups

def step (isBinary : Bool) : Parse Step := do
  let text ← read
  if !isBinary then modify (skipComments text)
  if (← get) ≥ text.size then return .end
  let number ← if isBinary then pure 0 else textInteger <* modify (skipComments text)
  let letter := charAt text (← get)
  if letter = 'd' || isBinary then modify (· + 1)
  if letter = 'd' then return .deletion (← (← integers isBinary #[] plenty).mapM unsigned)
  if !isBinary then addition false number
  else if letter = 'a' then addition true (← Binary.natural)
  else malformed "expected a or d"

end Program.Lrat
