import Program.Certificate
import Program.Model
import Program.TermSteps

/-!
# The steps of a model (section 8 of FORMAT.md)

Nothing is proved of them, since any table is a model. The conditions here are those of the format.
-/
namespace Program
open Spec

structure GivenModel where
  points : Model := {}
  /-- Of the declared sorts that have been given a size, or whose elements have been used. -/
  sizes : Std.HashMap Srt Nat := {}
  /-- Then points and sizes may be given again. -/
  isLasting : Bool := false

def isDeclared (sort : Srt) : Bool := sort matches .declared _ | .applied ..

def constantOf (term : Literal) : Build (Constant Nat) := do
  match (← nodeOf term).head with
  | .element index _ => return .element index
  | head =>
    let some constant := head.constant? | reject "expected a value"
    return constant.withSignOf term

namespace GivenModel

def setSize (model : GivenModel) (sort : Srt) (size : Nat) : Build GivenModel := do
  demand (isDeclared sort && 0 < size && size < 4294967295) "a domain needs a declared sort and a positive size"
  demand (model.sizes[sort]?.all (model.isLasting && · ≤ size)) "the sort has its size already"
  return { model with sizes := model.sizes.insert sort size }

def useElement (model : GivenModel) (sort : Srt) (index : Nat) : Build GivenModel := do
  demand (isDeclared sort && index < model.sizes.getD sort 1) "the sort has no such element"
  return { model with sizes := model.sizes.insertIfNew sort 1 }

def setValue (model : GivenModel) (point value : Literal) : Build GivenModel := do
  let node ← nodeOf point
  let arguments ← Build.map constantOf node.arguments.toList
  let isPoint := match node.head with
    | .call .. => true
    | .operator .divide | .operator .div | .operator .mod => arguments[1]? = some (.number 0)
    | _ => false
  demand (point % 2 = 0 && isPoint) "a model can give no value to this term"
  demand ((← sortOf value) = node.sort) "a value has the wrong sort"
  let value ← constantOf value
  let ⟨points, sizes, isLasting⟩ := model
  let (isGiven, points) := points.containsThenInsert (node.head, arguments) value
  demand (isLasting || !isGiven) "a point is given twice"
  return ⟨points, sizes, isLasting⟩

def step (model : GivenModel) (names : Names) (numbering : Numbering) : Step → Build (GivenModel × Numbering)
  | .term number (.element sort index) => do
    let sort ← names.sort sort
    return (← model.useElement sort index, ← numbering.define number (← intern (.element index sort) []))
  | .term number term => do return (model, ← numbering.define number (← term.build names numbering))
  | .domain sort size => do return (← model.setSize (← names.sort sort) size, numbering)
  | .value point value => do
    return (← model.setValue (← .ofExcept (numbering.resolve point)) (← .ofExcept (numbering.resolve value)), numbering)
  | .true literals => do
    let literals ← Build.ofExcept (numbering.resolveAll literals)
    let give (model : GivenModel) (literal : Literal) := model.setValue (literal / 2 * 2) (literal % 2)
    return (← Build.fold give model literals, numbering)
  | _ => reject "the step cannot be part of a model"

/-- Reads steps up to `sat`. -/
def read (model : GivenModel) (names : Names) (numbering : Numbering) (certificate : Certificate) :
    Nat → Build (GivenModel × Numbering × Certificate)
  | 0 => .refuse outOfFuel
  | fuel + 1 => do
    let (step, certificate) ← Build.ofExcept certificate.next
    if step matches .sat then return (model, numbering, certificate) else
    let steps := certificate.steps
    let (model, numbering) ← atStep steps (model.step names numbering step)
    model.read names numbering certificate fuel

/-- What a model of this kind starts from, if this one was the last. -/
def before (last : GivenModel) : ModelKind → GivenModel
  | .plain => {}
  | .lasting => { isLasting := true }
  | .amended => if last.isLasting then last else { isLasting := true }

end GivenModel
end Program
