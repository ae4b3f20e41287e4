import Program.Facts
import Program.Numbering
import Program.Step

/-! # Stored clauses, and hints (section 5 of FORMAT.md). These alone are the rule `rup`. -/
namespace Program

structure Clause where
  literals : Array Literal
  /-- The serial number of the last assertion that it depends on. -/
  restsOn : Nat
  /-- That of its newest term number. -/
  scope : Nat

/-- Stands where no clause is. -/
def Clause.absent : Clause := ⟨#[trueLiteral], 0, 0⟩

@[inline] def Clause.isLive (clause : Clause) (assertions : Assertions) (numbering : Numbering) : Bool :=
  numbering.isOpen.getD clause.scope 0 != 0 && assertions.isActive clause.restsOn

/-- By number. There is no number 0. -/
abbrev Clauses := Array Clause

@[inline] def Clauses.store (clauses : Clauses) (number : Nat) (clause : Clause) : Except Refusal Clauses :=
  if number = 0 || number > clauses.size then .error (.rejected "a clause number is 0 or leaves a gap")
  else if number = clauses.size then .ok (clauses.push clause)
  else .ok (clauses.setIfInBounds number clause)

def Clauses.delete (clauses : Clauses) (numbers : Array Nat) : Clauses :=
  numbers.foldl (·.setIfInBounds · .absent) clauses

/-- Whether a node has defining clauses. `index` is 0 for all of them, or counts the disjuncts from 1. -/
@[inline] def isConnective (table : Table) (node : Node) (index : Nat) : Bool :=
  match node.head with
  | .operator .or => index ≤ node.arguments.size
  | .operator .equal => index = 0 && node.arguments.size = 2 && node.arguments.all table.isFormula
  | .operator .ite => index = 0 && (node.sort matches .bool)
  | _ => false

/-- Offers the defining clauses of a connective, whose literal is `t`. -/
@[inline] def offerDefinition (facts : Facts) (t : Literal) (node : Node) (index : Nat) : Facts :=
  let arguments := node.arguments
  match node.head with
  | .operator .or =>
    if index = 0 then (arguments.foldl (fun facts a => facts.offerShort t (negate a)) facts).offer arguments (negate t)
    else if h : index - 1 < arguments.size then facts.offerShort t (negate arguments[index - 1])
    else facts
  | .operator .equal =>
    let a := arguments[0]!; let b := arguments[1]!
    facts |>.offerShort (negate t) (negate a) b |>.offerShort (negate t) a (negate b)
      |>.offerShort t a b |>.offerShort t (negate a) (negate b)
  | .operator .ite =>
    let c := arguments[0]!; let a := arguments[1]!; let b := arguments[2]!
    facts |>.offerShort (negate t) (negate c) a |>.offerShort (negate t) c b
      |>.offerShort t (negate c) (negate a) |>.offerShort t c (negate b)
      |>.offerShort (negate t) a b |>.offerShort t (negate a) (negate b)
  | _ => facts

/-- Gives the facts, and what they rest on. Hints after a contradiction must be well formed, and have no effect. -/
def followHints (table : Table) (assertions : Assertions) (numbering : Numbering) (clauses : Clauses)
    (hints : Array Nat) (i : Nat) (facts : Facts) (restsOn : Nat) : Except Refusal (Facts × Nat) :=
  if h : i < hints.size then
    let hint := hints[i]
    if hint % 2 = 0 then
      let clause := clauses.getD (hint / 2) .absent
      if !clause.isLive assertions numbering then .error (.rejected s!"no such clause: c{hint / 2}")
      else if facts.isContradictory then followHints table assertions numbering clauses hints (i + 1) facts restsOn
      else followHints table assertions numbering clauses hints (i + 1) (facts.offer clause.literals)
        (max restsOn clause.restsOn)
    else
      let number := hintTerm hint
      let t := 2 * (numbering.terms.getD number 0 / 4)
      match table.node? t with
      | none => .error (.rejected "no such term")
      | some node =>
        if !isConnective table node (hintIndex hint) then .error (.rejected s!"t{number} has no such defining clause")
        else if facts.isContradictory then followHints table assertions numbering clauses hints (i + 1) facts restsOn
        else followHints table assertions numbering clauses hints (i + 1)
          (offerDefinition facts t node (hintIndex hint)) restsOn
  else .ok (facts, restsOn)
termination_by hints.size - i

end Program
