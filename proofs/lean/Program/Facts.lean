import Program.Table

/-! # The facts of one step, and unit propagation (section 5 of FORMAT.md) -/
namespace Program

/-- A set of literals, with a byte for each. It grows as it needs to. -/
structure Marks where
  bytes : ByteArray

namespace Marks

@[inline] def has (marks : Marks) (literal : Literal) : Bool :=
  if h : literal < marks.bytes.size then marks.bytes[literal] != 0 else false

def padded (bytes : ByteArray) : Nat → ByteArray
  | 0 => bytes
  | count + 1 => padded (bytes.push 0) count

@[inline] def insert (marks : Marks) (literal : Literal) : Marks :=
  let bytes := marks.bytes
  ⟨(if literal < bytes.size then bytes else padded bytes (literal + 64 - bytes.size)).set! literal 1⟩

@[inline] def erase (marks : Marks) (literal : Literal) : Marks := ⟨marks.bytes.set! literal 0⟩

end Marks

/-- `marks` has `true` and the literals of `trail`. -/
structure Facts where
  marks : Marks := ⟨.empty⟩
  trail : Array Literal := #[]
  isContradictory : Bool := false

namespace Facts

@[inline] def isTrue (facts : Facts) (literal : Literal) : Bool := facts.marks.has literal

@[inline] def add (facts : Facts) (literal : Literal) : Facts :=
  let ⟨marks, trail, isContradictory⟩ := facts
  let isContradictory := isContradictory || marks.has (negate literal)
  ⟨marks.insert literal, trail.push literal, isContradictory⟩

/-- Starts a step: the negations of the clause's literals are the only facts. -/
def deny (facts : Facts) (clause : Array Literal) : Facts :=
  let ⟨marks, trail, _⟩ := facts
  let marks := (trail.foldl Marks.erase marks).insert trueLiteral
  clause.foldl (fun facts literal => facts.add (negate literal)) ⟨marks, trail.shrink 0, false⟩

/--
What follows from `unit` or `literal`, given the facts. That is `false` if both are false, and `true` if two different
ones are open, which says nothing.
-/
@[inline] def either (marks : Marks) (unit literal : Literal) : Literal :=
  if marks.has (negate literal) then unit
  else if unit = falseLiteral || unit = literal then literal
  else trueLiteral

@[inline] def learn (facts : Facts) (unit : Literal) : Facts := if facts.isTrue unit then facts else facts.add unit

/-- Takes what follows from the clause of `first` and `rest`. -/
@[inline] def offer (facts : Facts) (rest : Array Literal) (first := falseLiteral) : Facts :=
  facts.learn (rest.foldl (either facts.marks) (either facts.marks falseLiteral first))

def offerShort (facts : Facts) (a b : Literal) (c := falseLiteral) : Facts :=
  facts.learn (either facts.marks (either facts.marks (either facts.marks falseLiteral a) b) c)

end Facts
end Program
