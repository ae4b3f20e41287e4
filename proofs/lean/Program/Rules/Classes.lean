import Program.Constants

/-!
# Classes of equal terms

A union-find forest in which a link may carry a sign, so that joining two Boolean terms joins their negations too. A
class that has a constant has it as its root. Otherwise a hash of the index picks the root, which keeps the trees
shallow (Goel, Khanna, Larkin and Tarjan, SODA 2014).
-/
namespace Program

@[inline] def Table.constant? (table : Table) (literal : Literal) : Option (Constant Empty) :=
  match table.node? literal with
  | some node => node.head.constant?.map (·.withSignOf literal)
  | none => none

structure Classes where
  /-- By node: one more than a literal that equals it, or 0. -/
  links : Array Nat := #[]
  /-- The nodes that have a link. -/
  linked : Array Nat := #[]
  isContradictory : Bool := false

namespace Classes

def clear (classes : Classes) (size : Nat) : Classes :=
  let ⟨links, linked, _⟩ := classes
  let links := if links.size < size then Array.replicate (2 * size) 0 else linked.foldl (·.setIfInBounds · 0) links
  ⟨links, linked.shrink 0, false⟩

def rootFrom (links : Array Nat) (literal : Literal) : Nat → Literal
  | 0 => literal
  | fuel + 1 =>
    let link := links.getD (literal / 2) 0
    if link = 0 then literal else rootFrom links (withSignOf literal (link - 1)) fuel

@[inline] def root (classes : Classes) (literal : Literal) : Literal :=
  rootFrom classes.links literal classes.links.size

@[inline] def same (classes : Classes) (a b : Literal) : Bool := a = b || classes.root a = classes.root b

@[inline] def link (classes : Classes) (child parent : Literal) : Classes :=
  { classes with
    links := classes.links.setIfInBounds (child / 2) (withSignOf child parent + 1)
    linked := classes.linked.push (child / 2) }

@[inline] def contradict (classes : Classes) : Classes := { classes with isContradictory := true }

@[inline] def priority (literal : Literal) : UInt64 := (literal / 2).toUInt64 * 0x9E3779B97F4A7C15

def join (classes : Classes) (table : Table) (a b : Literal) : Classes :=
  let a := classes.root a
  let b := classes.root b
  if a = b then classes
  else if a = negate b then (if table.isFormula b then classes.contradict else classes)
  else match table.constant? a, table.constant? b with
    | some x, some y => if x = y then classes else classes.contradict
    | some _, none => classes.link b a
    | none, some _ => classes.link a b
    | none, none => if priority a < priority b then classes.link a b else classes.link b a

end Classes
end Program
