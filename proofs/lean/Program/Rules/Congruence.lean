import Program.Builder
import Program.Rules.Classes

/-! # The rule `congruence` (section 6 of FORMAT.md) -/
namespace Program.Congruence
open Spec

variable (table : Table) (classes : Classes)

/-- Calls `both` on the sides of an equality, taken without its sign. -/
@[inline] def onSides {α : Type} (literal : Literal) (otherwise : α) (both : Literal → Literal → α) : α :=
  match table.node? literal with
  | some { head := .operator .equal, arguments, .. } =>
    if h : arguments.size = 2 then both arguments[0] arguments[1] else otherwise
  | _ => otherwise

def joinFact (fact : Literal) : Classes :=
  if !table.isFormula fact then classes else
  let classes := classes.join table fact trueLiteral
  if fact % 2 = 0 then onSides table fact classes (classes.join table) else classes

/-- Whether the fact says of two terms in one class that they differ. -/
def isRefuted (fact : Literal) : Bool := fact % 2 = 1 && onSides table fact false classes.same

/-- If the term is a tree of `ite`s with only other constants as leaves, how many more `ite`s it could have. -/
def avoids (value : Constant Empty) (term : Literal) (allowed : Nat) : (depth : Nat) → Option Nat
  | 0 => none
  | depth + 1 =>
    match table.constant? term, table.node? term with
    | some leaf, _ => if leaf = value then none else some allowed
    | none, some { head := .operator .ite, arguments := ⟨[_, a, b]⟩, .. } =>
      if allowed = 0 || term % 2 = 1 then none
      else (avoids value a (allowed - 1) depth).bind (avoids value b · depth)
    | _, _ => none

/-- Whether the term differs from `constant`, whose value is `value`. -/
def cannotBe (term constant : Literal) (value : Constant Empty) : Bool :=
  match table.constant? (classes.root term) with
  | some other => other ≠ value
  | none =>
    (avoids table value term 32 33).isSome ||
      classes.same (table.find (.operator .equal) (sides term constant)) falseLiteral

/-- If `s` is an `ite` with a value that its other branch does not have, its condition selects `t`. -/
def selectBranch (s t : Literal) : Classes :=
  match table.node? s with
  | some { head := .operator .ite, arguments := ⟨[c, a, b]⟩, .. } =>
    let constant := classes.root s
    match table.constant? constant with
    | some value =>
      if s % 2 = 0 && cannotBe table classes (if t = a then b else a) constant value
      then classes.join table c (if t = a then trueLiteral else falseLiteral)
      else classes
    | none => classes
  | _ => classes

def areCongruent (s t : Literal) (left right : Node) : Bool :=
  let a := left.arguments; let b := right.arguments
  s % 2 = t % 2 && left.head = right.head &&
    (a.isEqv b classes.same ||
      left.head matches .operator .equal && a.size = 2 && b.size = 2 && classes.same a[0]! b[1]! &&
        classes.same a[1]! b[0]!)

def hasNeighboursAlike : List Literal → Bool
  | first :: second :: rest => first = second || hasNeighboursAlike (second :: rest)
  | _ => false

/-- Whether the meaning of the node's operator makes it equal to `t`. -/
def reduces (node : Node) (t : Literal) : Bool :=
  match node.head, node.arguments with
  | .operator .ite, ⟨[c, a, b]⟩ => (t = a && classes.same c trueLiteral) || (t = b && classes.same c falseLiteral)
  | .operator .equal, ⟨[a, b]⟩ => t = trueLiteral && classes.same a b
  | .operator .distinct, arguments =>
    t = falseLiteral && hasNeighboursAlike (arguments.toList.map classes.root).mergeSort
  | _, _ => false

def constantsOf : List Literal → Option (List (Constant Empty))
  | [] => some []
  | first :: rest => (table.constant? (classes.root first)).bind fun value => (constantsOf rest).map (value :: ·)

/-- Whether the node has the value `t` in every model, given the constants in the classes of its arguments. -/
def evaluates (node : Node) (t : Literal) : Bool :=
  match node.head, table.constant? t with
  | .operator operator, some value =>
    (constantsOf table classes node.arguments.toList).bind (compute operator) = some value
  | _, _ => false

def isJustified (s t : Literal) : Bool :=
  match table.node? s, table.node? t with
  | some left, some right =>
    areCongruent classes s t left right ||
      reduces classes left (withSignOf s t) || reduces classes right (withSignOf t s) ||
      evaluates table classes left (withSignOf s t) || evaluates table classes right (withSignOf t s) ||
        classes.same s t
  | _, _ => false

def joinPairs (classes : Classes) : List Literal → Except Refusal Classes
  | s :: t :: rest =>
    let classes := if classes.isContradictory then classes else selectBranch table classes s t
    if classes.isContradictory then .ok classes
    else if isJustified table classes s t then joinPairs (classes.join table s t) rest
    else .error (.rejected "nothing makes the terms of a pair equal")
  | _ => .ok classes

/-- Succeeds if the facts are contradictory. The classes are only lent, for their memory. -/
def refute (facts : Array Literal) (pairs : List Literal) : Except Refusal Classes :=
  if pairs.length % 2 = 1 then .error (.rejected "a pair lacks its second term") else
  match joinPairs table (facts.foldl (joinFact table) (classes.clear table.nodes.size)) pairs with
  | .ok classes =>
    if classes.isContradictory || facts.any (isRefuted table classes) then .ok classes
    else .error (.rejected "no contradiction is reached")
  | .error refusal => .error refusal

end Program.Congruence
