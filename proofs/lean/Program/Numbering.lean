import Program.Assertions

/-!
# The term numbers of a certificate (sections 3 and 4 of FORMAT.md)

Nothing is proved of this: a certificate may name any term. Scopes serve only to refuse a clause that mentions a
number which a `pop` has freed, as the format asks.
-/
namespace Program

structure Numbering where
  /-- Twice the literal, plus one if it is Boolean. There is no number 0. -/
  terms : Array Nat := #[0]
  /-- The scope in which each was given. -/
  scopes : Array Nat := #[1]
  /-- By scope: 1 while it is open. Scope 0 never is, and scope 1 always. -/
  isOpen : Array Nat := #[0, 1]
  /-- For each level after the first, its first term number and its first scope. -/
  levels : Array (Nat × Nat) := #[]

namespace Numbering

def add (numbering : Numbering) (term : Literal) (isFormula : Bool) : Numbering :=
  { numbering with
    terms := numbering.terms.push (2 * term + isFormula.toNat)
    scopes := numbering.scopes.push (numbering.isOpen.size - 1) }

def shrink (numbering : Numbering) (size : Nat) : Numbering :=
  { numbering with terms := numbering.terms.shrink size, scopes := numbering.scopes.shrink size }

def push (numbering : Numbering) (count : Nat) : Numbering :=
  { numbering with
    levels := numbering.levels ++ Array.replicate count (numbering.terms.size, numbering.isOpen.size)
    isOpen := numbering.isOpen.push 1 }

def popTo (numbering : Numbering) (level : Nat) : Numbering :=
  match numbering.levels[level]? with
  | none => numbering
  | some (firstTerm, firstScope) =>
    let numbering := numbering.shrink firstTerm
    { numbering with levels := numbering.levels.shrink level, isOpen := (clearFrom numbering.isOpen firstScope).push 1 }

/-- The literal for a signed number. -/
@[inline] def literal (numbering : Numbering) (signed : Nat) : Literal :=
  (numbering.terms[signed / 2]! / 2) ^^^ (signed % 2)

@[inline] def isFormula (numbering : Numbering) (signed : Nat) : Bool := numbering.terms.getD (signed / 2) 0 % 2 = 1

def resolve (numbering : Numbering) (signed : Nat) : Except Refusal Literal :=
  if signed < 2 || signed / 2 ≥ numbering.terms.size then .error (.rejected s!"no such term: t{signed / 2}")
  else if signed % 2 = 1 && !numbering.isFormula signed then .error (.rejected "a negated term is not Boolean")
  else .ok (numbering.literal signed)

def resolveAll (numbering : Numbering) (list : Array Nat) : Except Refusal (List Literal) :=
  list.foldrM (fun signed rest => return (← numbering.resolve signed) :: rest) []

/-- The literals of a clause, and the scope of the newest. -/
@[inline] def resolveClause (numbering : Numbering) (clause : Array Nat) : Except Refusal (Array Literal × Nat) :=
  if clause.all numbering.isFormula then
    let scope := numbering.scopes[clause.foldl max 0 / 2]!
    .ok (clause.map numbering.literal, scope)
  else .error (.rejected "a literal is no Boolean term")

end Numbering
end Program
