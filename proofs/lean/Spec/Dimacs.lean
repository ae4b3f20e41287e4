import Spec.Syntax

/-!
# DIMACS

A line `p cnf VARIABLES CLAUSES`, and then that many clauses, each a list of integers that ends with 0. Among the
clauses, line breaks are white space. A word that starts with `c` begins a comment, up to a line feed or a carriage
return. One that starts with `%` ends the file, as in SATLIB.
-/
namespace Spec.Dimacs

inductive Word
  | integer (value : Int)
  | other (text : String)

def wordOf (text : ByteArray) (i length : Nat) : Word :=
  let isNegative := charAt text i = '-'
  match decimalValue (if isNegative then slice text (i + 1) (length - 1) else slice text i length) with
  | some value => .integer (if isNegative then -value else value)
  | none => .other (slice text i length)

/-- The place of the next word from `i` on that is no comment. -/
def skipComments (text : ByteArray) (i : Nat) : Nat :=
  if i ≥ text.size then i
  else if isWhiteSpace (charAt text i) then skipComments text (i + 1)
  else if charAt text i = 'c' then skipComments text (i + 1 + runLength (!isLineBreak ·) text (i + 1))
  else i
termination_by text.size - i

/-- The words from `i` on. Those before are `done`, last first. -/
def wordsFrom (text : ByteArray) (i : Nat) (done : List Word) : List Word :=
  let first := charAt text i
  if i ≥ text.size ∨ first = '%' then done.reverse
  else if isWhiteSpace first then wordsFrom text (i + 1) done
  else if first = 'c' then wordsFrom text (i + 1 + runLength (!isLineBreak ·) text (i + 1)) done
  else
    let length := runLength (!isWhiteSpace ·) text (i + 1)
    wordsFrom text (i + 1 + length) (wordOf text i (length + 1) :: done)
termination_by text.size - i

/-- A literal is the number of a variable, from 1 on, or its negative. -/
abbrev Clause := List Int

/-- The clauses `done` and the literals of the `current` one come last first. -/
def clausesOf (variables : Nat) (current : List Int) (done : List Clause) : List Word → Except Failure (List Clause)
  | [] => if current.isEmpty then .ok done.reverse else .error (.unsupported "a last clause without its 0")
  | .integer literal :: rest =>
    if literal = 0 then clausesOf variables [] (current.reverse :: done) rest
    else if literal.natAbs ≤ variables then clausesOf variables (literal :: current) done rest
    else .error (.illFormed "a variable is greater than the header allows")
  | .other text :: _ =>
    if text.contains '\x1A' then .error (.unsupported "the end-of-file mark of DOS")
    else .error (.illFormed "expected an integer")

structure Formula where
  variables : Nat
  clauses : List Clause

def read (text : ByteArray) : Except Failure Formula :=
  let start := skipComments text (contentStart text)
  let length := runLength (!isLineBreak ·) text start
  let header := ((slice text start length).replace "\t" " ").splitOn " " |>.filter (· ≠ "")
  match header.take 2, (header.drop 2).map decimalValue with
  | ["p", "cnf"], [some variables, some count] => do
    let clauses ← clausesOf variables [] [] (wordsFrom text (start + length) [])
    if clauses.length = count then return ⟨variables, clauses⟩
    else throw (.illFormed "the header states another number of clauses")
  | _, _ => .error (.unsupported "a header that is not the line p cnf VARIABLES CLAUSES")

def LiteralHolds (assignment : Nat → Prop) (literal : Int) : Prop :=
  if literal > 0 then assignment literal.natAbs else ¬assignment literal.natAbs

def Formula.Satisfiable (formula : Formula) : Prop :=
  ∃ assignment, ∀ clause ∈ formula.clauses, ∃ literal ∈ clause, LiteralHolds assignment literal

/-- No script starts with these letters. -/
def isDimacs (text : ByteArray) : Bool :=
  let start := contentStart text
  charAt text (start + runLength isWhiteSpace text start) matches 'c' | 'p'

end Spec.Dimacs
