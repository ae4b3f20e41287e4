import Std.Data.HashMap.Basic
import Program.Builder
import Program.Constants

/-! # Models, and the value of a term in one (section 8 of FORMAT.md) -/
namespace Program
open Spec

/-- The values at some points. A point is a function or a division, on constants. -/
abbrev Model := Std.HashMap (Head × List (Constant Nat)) (Constant Nat)

/-- The constant if it has the sort, and else the sort's default. -/
def ofSort : Srt → Option (Constant Nat) → Constant Nat
  | .bool, some (.truth holds) => .truth holds
  | .bool, _ => .truth false
  | .int, some (.number value) => .number value.floor
  | .real, some (.number value) => .number value
  | .int, _ | .real, _ => .number 0
  | _, some (.element index) => .element index
  | _, _ => .element 0

def Model.at (model : Model) (head : Head) (arguments : List (Constant Nat)) (sort : Srt) : Constant Nat :=
  ofSort sort model[(head, arguments)]?

def Model.apply (model : Model) (head : Head) (arguments : List (Constant Nat)) : Option (Constant Nat) :=
  match head with
  | .call _ range => some (model.at head arguments range)
  | .operator operator =>
    match compute operator arguments, operator, arguments with
    | some value, _, _ => some value
    | none, .divide, [a, _] => some (model.at head [.number a.toRat, .number 0] .real)
    | none, .div, [a, _] | none, .mod, [a, _] => some (model.at head [.number a.toRat.floor, .number 0] .int)
    | none, _, _ => none
  | _ => none

/-- By the nodes' indices. -/
abbrev Values := Std.HashMap Nat (Constant Nat)

def Model.evaluate (model : Model) : (fuel : Nat) → Literal → Values → Build (Constant Nat × Values)
  | 0, _, _ => .refuse outOfFuel
  | fuel + 1, term, values =>
    match values[term / 2]? with
    | some value => pure (value.withSignOf term, values)
    | none => do
      let node ← nodeOf term
      let (arguments, values) ← Build.mapWith (model.evaluate fuel) node.arguments.toList values
      match model.apply node.head arguments with
      | some value =>
        requireModest value.toRat
        return (value.withSignOf term, values.insert (term / 2) value)
      | none => reject "a term has no value"

def Model.requireTrue (model : Model) (formulas : List Literal) : Build Unit := do
  let (results, _) ← Build.mapWith (model.evaluate plenty) formulas {}
  demand (results.all Constant.isTrue) "the model makes an assertion or assumption false"

end Program
