import Program.Step

/-! # The binary encoding (section 2 of FORMAT.md). Nothing is proved of it, since any step is checked. -/
namespace Program.Binary

def cutShort : Refusal := .rejected "the certificate is cut short"

@[inline] def byte : Parse Nat := fun bytes place =>
  if h : place < bytes.size then .ok bytes[place].toNat (place + 1) else .error cutShort place

def naturalFrom (bytes : ByteArray) (place : Nat) (value shift : UInt64) : EStateM.Result Refusal Nat Nat :=
  if h : place < bytes.size then
    let byte := bytes[place].toUInt64
    let value := value ||| ((byte &&& 127) <<< shift)
    if shift = 63 && byte > 1 then .error (.rejected "a natural has more than 64 bits") place
    else if byte < 128 then .ok value.toNat (place + 1)
    else naturalFrom bytes (place + 1) value (shift + 7)
  else .error cutShort place
termination_by bytes.size - place

@[inline] def natural : Parse Nat := fun bytes place => naturalFrom bytes place 0 0

/-- Naturals up to a 0. In a list of hints, an odd one is `pending` until its index is read. -/
@[specialize] def listFrom (areHints : Unit → Bool) (bytes : ByteArray) (place : Nat) (items : Array Nat)
    (value shift pending : UInt64) : EStateM.Result Refusal Nat (Array Nat) :=
  if h : place < bytes.size then
    let byte := bytes[place].toUInt64
    let value := value ||| ((byte &&& 127) <<< shift)
    if value ≥ 0xFFFFFFFF || shift > 56 then .error (.rejected "a number in a step is too large") place
    else if byte ≥ 128 then listFrom areHints bytes (place + 1) items value (shift + 7) pending
    else if areHints () && pending != 0 then
      listFrom areHints bytes (place + 1) (items.push (pending + (value <<< 32)).toNat) 0 0 0
    else if value = 0 then .ok items (place + 1)
    else if areHints () && value &&& 1 = 1 then listFrom areHints bytes (place + 1) items 0 0 value
    else listFrom areHints bytes (place + 1) (items.push value.toNat) 0 0 0
  else .error cutShort place
termination_by bytes.size - place

def naturals : Parse (Array Nat) :=
  fun bytes place => listFrom (fun _ => false) bytes place (.emptyWithCapacity 8) 0 0 0

def hints : Parse (Array Nat) := fun bytes place => listFrom (fun _ => true) bytes place (.emptyWithCapacity 60) 0 0 0

/-- A length and then that many bytes. Gives their place and that length. -/
@[inline] def counted : Parse (Nat × Nat) := do
  let length ← natural
  let start ← get
  if start + length > (← read).size then throw cutShort
  set (start + length)
  return (start, length)

/-- Least significant byte first. Halving keeps a long number from taking quadratic time. -/
def magnitudeAt (bytes : ByteArray) (start length : Nat) : Nat :=
  if length ≤ 1 then (if length = 0 then 0 else bytes[start]!.toNat) else
  let half := length / 2
  magnitudeAt bytes start half + magnitudeAt bytes (start + half) (length - half) <<< (8 * half)

def magnitude : Parse Nat := do
  let (start, length) ← counted
  return magnitudeAt (← read) start length

def rationalAfter (first : Nat) : Parse Rat := do
  let signed (value : Nat) : Int := if first % 2 = 0 then value else -value
  if first ≥ 4 then return Rat.ofInt (signed (first / 2 - 2))
  if first < 2 then malformed "expected a rational"
  let numerator ← magnitude
  let denominator ← magnitude
  if denominator = 0 then malformed "a denominator is 0"
  return mkRat (signed numerator) denominator

def rationalsAfter (items : Array Rat) : Nat → Parse (Array Rat)
  | 0 => throw outOfFuel
  | fuel + 1 => do
    let first ← natural
    if first = 0 then return items else rationalsAfter (items.push (← rationalAfter first)) fuel

def expression : Parse Spec.SExpr := do
  let (start, length) ← counted
  onlyExpression ((← read).extract start (start + length))

@[inline] def encoding : Encoding where
  natural := natural
  clause := natural
  literal := natural
  rational := do rationalAfter (← natural)
  name := do
    let (start, length) ← counted
    return Spec.slice (← read) start length
  sort := expression
  operator := do
    let code ← natural
    if code = 0 then expression else
    let some operator := codedOperators[code - 1]? | malformed "unknown operator code"
    return operator
  clauses := naturals
  literals := naturals
  hints := hints
  rationals := rationalsAfter #[] plenty

def step (lastTerm : Nat) : Parse Step := do
  let tag ← byte
  if tag = 13 then
    let number ← natural
    let tag ← byte
    if definesTerm tag then fields tag number else malformed "only a term step has a term number"
  else fields tag (← if definesClause tag then natural else pure (lastTerm + 1))
where fields (tag number : Nat) : Parse Step := encoding.fields tag number

end Program.Binary
