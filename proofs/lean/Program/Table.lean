import Spec.Theories
import Program.Refusal

/-!
# The table of core terms

Terms are shared nodes in an array, and a literal is twice a node's index, plus one for a negation. Node 0 is `true`.
The table only grows, and only by nodes that are well sorted over older ones. The type `Build` guarantees that.

The hash index is not trusted: a node that it finds is compared with the one that was asked for.
-/
namespace Program
open Spec

/-- Another word for `Nat`, which tactics see through. -/
scoped macro "Literal" : term => `(Nat)

@[inline] def negate (literal : Literal) : Literal := literal ^^^ 1

/-- Negates if `signed` is a negation. -/
@[inline] def withSignOf (signed literal : Literal) : Literal := if signed % 2 = 0 then literal else negate literal

@[inline] def trueLiteral : Literal := 0
@[inline] def falseLiteral : Literal := 1

inductive Head
  | operator (operator : Operator)
  | call (number : Nat) (range : Srt)
  /-- A parameter of a definition. -/
  | variable (index : Nat) (sort : Srt)
  /-- Only the steps of a model have these. -/
  | element (index : Nat) (sort : Srt)
  deriving DecidableEq, Hashable, Inhabited

def Head.result (head : Head) (sorts : List Srt) : Option Srt :=
  match head with
  | .operator op => op.result sorts
  | .call _ sort | .variable _ sort | .element _ sort => some sort

structure Node where
  head : Head
  arguments : Array Literal
  sort : Srt
  /-- All its variables have indices below this. -/
  reach : Nat
  deriving Inhabited

def Head.reach : Head → Nat
  | .variable index _ => index + 1
  | _ => 0

/-- The node, if it is well sorted over these. -/
def Node.over (nodes : Array Node) (head : Head) (arguments : List Literal) : Option Node :=
  if arguments.all (· / 2 < nodes.size) then
    (head.result (arguments.map fun literal => nodes[literal / 2]!.sort)).map fun sort =>
      let reach := arguments.foldl (fun reach literal => max reach nodes[literal / 2]!.reach) head.reach
      ⟨head, arguments.toArray, sort, reach⟩
  else none

inductive Grows (start : Array Node) : Array Node → Prop
  | refl : Grows start start
  | push {nodes head arguments node} :
    Grows start nodes → Node.over nodes head arguments = some node → Grows start (nodes.push node)

theorem Grows.trans {a b c : Array Node} (first : Grows a b) (second : Grows b c) : Grows a c := by
  induction second with
  | refl => exact first
  | push _ isNode grows => exact grows.push isNode

structure Table where
  nodes : Array Node
  /-- Open addressing. A slot has a node's index and the low bits of its hash, or 0. The size is a power of two. -/
  slots : Array Nat

def Table.initial : Table := ⟨#[⟨.operator .true, #[], .bool, 0⟩], Array.replicate 1024 0⟩

@[inline] def Table.node? (table : Table) (literal : Literal) : Option Node := table.nodes[literal / 2]?

def Table.isFormula (table : Table) (literal : Literal) : Bool :=
  match table.node? literal with
  | some { sort := .bool, .. } => true
  | _ => false

namespace Index

def hashOf (head : Head) (arguments : List Literal) : Nat :=
  let mix (mixed : UInt64) (literal : Literal) := (mixed ^^^ literal.toUInt64) * 0x9E3779B97F4A7C15
  let mixed := arguments.foldl mix (hash head)
  (((mixed ^^^ (mixed >>> 29)) * 0x9E3779B97F4A7C15 : UInt64) >>> 34).toNat

/-- What a slot's index is multiplied by. -/
@[inline] def stride : Nat := 1073741824

@[inline] def isNode (node : Node) (head : Head) (arguments : List Literal) : Bool :=
  node.head = head && node.arguments.toList = arguments

/-- The index of the node, or 0. -/
def find (table : Table) (head : Head) (arguments : List Literal) (code : Nat) : (fuel place : Nat) → Nat
  | 0, _ => 0
  | fuel + 1, place =>
    let slot := table.slots[place &&& (table.slots.size - 1)]!
    if slot = 0 then 0
    else if slot % stride = code && (table.nodes[slot / stride]?.any (isNode · head arguments)) then slot / stride
    else find table head arguments code fuel (place + 1)

def insert (slots : Array Nat) (slot : Nat) : (fuel place : Nat) → Array Nat
  | 0, _ => slots
  | fuel + 1, place =>
    let place := place &&& (slots.size - 1)
    if slots[place]! = 0 then slots.set! place slot else insert slots slot fuel (place + 1)

def add (slots : Array Nat) (index code : Nat) : Array Nat :=
  let reinsert (larger : Array Nat) (slot : Nat) := if slot = 0 then larger else insert larger slot plenty slot
  let slots := if 2 * index < slots.size then slots else slots.foldl reinsert (Array.replicate (4 * slots.size) 0)
  insert slots (index * stride + code) plenty code

end Index

/-- The literal of a node that is there already, or else `true`. -/
def Table.find (table : Table) (head : Head) (arguments : List Literal) : Literal :=
  let code := Index.hashOf head arguments
  2 * Index.find table head arguments code plenty code

inductive Result (α : Type)
  | ok (value : α) (table : Table)
  | refused (refusal : Refusal)

/-- A computation that may add nodes, or refuse. -/
def Build (α : Type) :=
  (table : Table) → { result : Result α // ∀ value after, result = .ok value after → Grows table.nodes after.nodes }

namespace Build
variable {α β σ : Type}

@[inline] def read (reader : Table → α) : Build α := fun table =>
  ⟨.ok (reader table) table, by rintro _ _ ⟨⟩; exact .refl⟩

@[inline] def refuse (refusal : Refusal) : Build α := fun _ => ⟨.refused refusal, nofun⟩

@[inline] protected def bind (first : Build α) (next : α → Build β) : Build β := fun table =>
  match first table with
  | ⟨.ok value middle, grows⟩ =>
    let result := next value middle
    ⟨result.1, fun _ _ isOk => (grows _ _ rfl).trans (result.2 _ _ isOk)⟩
  | ⟨.refused refusal, _⟩ => ⟨.refused refusal, nofun⟩

@[always_inline] instance : Monad Build where
  pure value := read fun _ => value
  bind := Build.bind

/-- Says where a refusal was. -/
@[inline] def within (place : Unit → String) (action : Build α) : Build α := fun table =>
  match action table with
  | ⟨.ok value after, grows⟩ => ⟨.ok value after, grows⟩
  | ⟨.refused refusal, _⟩ => ⟨.refused (refusal.within (place ())), nofun⟩

@[inline] def ofExcept : Except Refusal α → Build α
  | .ok value => pure value
  | .error refusal => refuse refusal

/-- A check that only reads the table. -/
@[inline] def consult (check : Table → Except Refusal α) : Build α := read check >>= ofExcept

@[specialize] def map (action : α → Build β) : List α → Build (List β)
  | [] => pure []
  | first :: rest => do return (← action first) :: (← map action rest)

@[specialize] def fold (action : σ → α → Build σ) (state : σ) : List α → Build σ
  | [] => pure state
  | first :: rest => do fold action (← action state first) rest

/-- A `map` that hands a state on, such as a cache. -/
@[specialize] def mapWith (action : α → σ → Build (β × σ)) : List α → σ → Build (List β × σ)
  | [], state => pure ([], state)
  | first :: rest, state => do
    let (value, state) ← action first state
    let (values, state) ← mapWith action rest state
    return (value :: values, state)

end Build

@[macro_inline] def reject {α : Type} (reason : String) : Build α := .refuse (.rejected reason)

@[macro_inline] def demand (condition : Bool) (reason : String) : Build Unit :=
  if condition then pure () else reject reason

@[inline] def nodeOf (literal : Literal) : Build Node := do
  match ← Build.read (·.node? literal) with
  | some node => pure node
  | none => reject "no such term"

@[inline] def sortOf (literal : Literal) : Build Srt := return (← nodeOf literal).sort

/-- The literal of a node, which is added if it is new. -/
def intern (head : Head) (arguments : List Literal) : Build Literal := fun table =>
  let code := Index.hashOf head arguments
  let found := Index.find table head arguments code plenty code
  if found ≠ 0 then ⟨.ok (2 * found) table, by rintro _ _ ⟨⟩; exact .refl⟩ else
  match isNode : Node.over table.nodes head arguments with
  | none => ⟨.refused (.rejected "an argument has the wrong sort"), nofun⟩
  | some node =>
    let index := table.nodes.size
    ⟨.ok (2 * index) ⟨table.nodes.push node, Index.add table.slots index code⟩, by
      rintro _ _ ⟨⟩; exact .push .refl isNode⟩

end Program
