import Program.Model
import Proofs.Constants
import Proofs.Post

/-! # A model is an interpretation, and evaluation gives the values in it -/
namespace Proofs
open Spec Program

open Classical in
noncomputable def constantOf : Value Rat Nat → Constant Nat
  | .truth holds => .truth holds
  | .number value => .number value
  | .element index => .element index

@[simp] theorem constantOf_embed (c : Constant Nat) : constantOf (embed id c) = c :=
  by cases c <;> simp [embed, constantOf]

theorem ofSort_sorted (sort given) : (embed id (ofSort sort given) : Value Rat Nat).HasSort (fun _ _ => True) sort := by
  unfold ofSort
  split
  case h_3 | h_5 => exact ⟨_, congrArg Value.number (ofRat_int _)⟩
  case h_7 | h_8 => unfold Value.HasSort; split <;> simp_all [embed]
  all_goals exact ⟨_, rfl⟩

/-- Each declared sort has all naturals as its elements. Without quantifiers, those that no term names do not matter. -/
noncomputable def interpretationOf (model : Model) : Interpretation Rat Nat where
  domain _ _ := True
  nonempty _ := ⟨0, trivial⟩
  function number range arguments := embed id (model.at (.call number range) (arguments.map constantOf) range)
  function_sorted _ _ _ := ofSort_sorted ..
  divideByZero x := (model.at (.operator .divide) [.number x, .number 0] .real).toRat
  divByZero n := (model.at (.operator .div) [.number n, .number 0] .int).toRat.floor
  modByZero n := (model.at (.operator .mod) [.number n, .number 0] .int).toRat.floor

theorem apply_sound {model : Model} {environment head arguments value} (h : model.apply head arguments = some value) :
    headValue (interpretationOf model) environment (arguments.map (embed id)) head = embed id value := by
  have real given := (hasSort_real (I := interpretationOf model)).1 (ofSort_sorted .real given)
  have int given := (hasSort_int (I := interpretationOf model)).1 (ofSort_sorted .int given)
  unfold Model.apply at h
  repeat' split at h
  all_goals cases h
  · simp [headValue, interpretationOf, Function.comp_def]
  · exact compute_sound (fun _ _ => id) ‹_›
  all_goals
    rename_i byZero
    simp only [compute, ite_eq_left_iff, reduceCtorEq, imp_false, Decidable.not_not] at byZero
    first | refine .trans ?_ (real _).symm | refine .trans ?_ (int _).symm
    simp [headValue, Operator.apply, Interpretation.divide, Interpretation.div, Interpretation.mod, byZero,
      interpretationOf, Model.at]

variable {w : World Rat Nat} {model : Model}

def Known (w : World Rat Nat) (values : Values) : Prop :=
  ∀ i c, values[i]? = some c → w.node w.environment i = embed id c

theorem evaluate_post {fuel term values} (isModel : w.I = interpretationOf model) (known : Known w values) :
    Post w (model.evaluate fuel term values) fun result =>
      embed id result.1 = w.value term ∧ Known w result.2 := by
  induction fuel generalizing term values with
  | zero => exact .refuse
  | succ fuel ih =>
    have all {list} := mapWith_post (relation := fun l c => embed id c = w.value l) (list := list) (fun _ _ => ih) known
    unfold Model.evaluate requireModest; run [nodeOf_post, all]
    · exact ⟨by rw [embed_withSignOf, ← known _ _ ‹_›]; rfl, known⟩
    · next described _ arguments _ value applied _ =>
      have same : w.node w.environment (term / 2) = embed id value := by
        rw [described.law.equation, ← arguments.1.map_eq, isModel, apply_sound applied]
      exact ⟨by rw [embed_withSignOf, ← same]; rfl, by unfold Known at *; grind⟩

theorem requireTrue_post {formulas} (isModel : w.I = interpretationOf model) :
    Post w (model.requireTrue formulas) fun _ => ∀ l ∈ formulas, w.Holds l := by
  have all := mapWith_post (relation := fun l c => embed id c = w.value l) (list := formulas) (invariant :=
    Known w) (state := {})
    (fun _ _ => evaluate_post (fuel := plenty) isModel) (by simp [Known])
  unfold Model.requireTrue; run [all]
  next evaluated areTrue =>
  intro l member
  obtain ⟨c, member, same⟩ := evaluated.1.left l member
  have isTrue := List.all_eq_true.1 areTrue c member
  cases c <;> try contradiction
  exact (World.holds_iff same.symm).2 isTrue

end Proofs
