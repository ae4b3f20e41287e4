import Spec.Syntax

/-!
# DIMACS

A header `p cnf VARIABLES CLAUSES`, and then that many clauses, each a list of integers that ends with 0. Line breaks
are white space. A word that starts with `c` begins a comment, to the end of its line. One that starts with `%` ends the
file, as in SATLIB.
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

/-- The words from `i` on. Those before are `done`, last first. The `cnf` of the header is no comment. -/
def wordsFrom (text : ByteArray) (i : Nat) (done : List Word) : List Word :=
  let first := charAt text i
  if i ≥ text.size ∨ first = '%' then done.reverse
  else if isWhiteSpace first then wordsFrom text (i + 1) done
  else if first = 'c' ∧ !(done matches [.other "p"]) then
    wordsFrom text (i + 1 + runLength (!isLineBreak ·) text (i + 1)) done
  else
    let length := runLength (!isWhiteSpace ·) text (i + 1)
    wordsFrom text (i + 1 + length) (wordOf text i (length + 1) :: done)
termination_by text.size - i

/-- A literal is the number of a variable, from 1 on, or its negative. -/
abbrev Clause := List Int

/-- The clauses `done` and the literals of the `current` one come last first. The last clause may lack its 0. -/
def clausesOf (variables : Nat) (current : List Int) (done : List Clause) : List Word → Except Failure (List Clause)
  | [] => .ok (if current.isEmpty then done else current.reverse :: done).reverse
  | .integer literal :: rest =>
    if literal = 0 then clausesOf variables [] (current.reverse :: done) rest
    else if literal.natAbs ≤ variables then clausesOf variables (literal :: current) done rest
    else .error (.illFormed "a variable is greater than the header allows")
  | .other text :: _ =>
    .error (if text.contains '\x1A' then .unsupported "the end-of-file mark of DOS" else .illFormed "expected an integer")

structure Formula where
  variables : Nat
  clauses : List Clause

def read (text : ByteArray) : Except Failure Formula :=
  match wordsFrom text (contentStart text) [] with
  | .other "p" :: .other "cnf" :: .integer (.ofNat variables) :: .integer (.ofNat count) :: words => do
    let clauses ← clausesOf variables [] [] words
    if clauses.length = count then return ⟨variables, clauses⟩
    else throw (.illFormed "the header states another number of clauses")
  | _ => .error (.illFormed "expected the header p cnf")

def LiteralHolds (assignment : Nat → Prop) (literal : Int) : Prop :=
  if literal > 0 then assignment literal.natAbs else ¬assignment literal.natAbs

def Formula.Satisfiable (formula : Formula) : Prop :=
  ∃ assignment, ∀ clause ∈ formula.clauses, ∃ literal ∈ clause, LiteralHolds assignment literal

/-- No script starts with these letters. -/
def isDimacs (text : ByteArray) : Bool :=
  let start := contentStart text
  charAt text (start + runLength isWhiteSpace text start) matches 'c' | 'p'

end Spec.Dimacs
