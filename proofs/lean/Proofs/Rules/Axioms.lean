import Program.Rules.Axioms
import Proofs.Rules.Polynomial

/-! # The clauses of each axiom hold -/
namespace Proofs.Axiom
open Spec Program Program.Axiom Lean.Grind

variable {R E : Type} [Reals R] {w : World R E} {a b t : Literal}

def AllHold (w : World R E) (clauses : List (List Literal)) : Prop := ∀ clause ∈ clauses, ∃ l ∈ clause, w.Holds l

/-! The atoms of an axiom, as literals that hold or do not. -/

theorem equality_holds : Post w (equality a b) (w.Holds · ↔ w.value a = w.value b) :=
  equality_post.mono fun _ => World.holds_iff

theorem atMost_holds : Post w (atMost a b) (w.Holds · ↔ (w.value a).toNumber ≤ (w.value b).toNumber) :=
  atMost_post.mono fun _ => World.holds_iff

theorem lessThan_holds : Post w (lessThan a b) (w.Holds · ↔ (w.value a).toNumber < (w.value b).toNumber) :=
  lessThan_post.mono fun _ => World.holds_iff

theorem requireAlike_post :
    Post w (requireAlike a b) fun _ => ∃ x y, w.value a = .number x ∧ w.value b = .number y := by
  unfold requireAlike; run [sortOf_post]
  next first _ second alike =>
  simp only [Bool.and_eq_true, decide_eq_true_eq] at alike
  exact ⟨_, _, isNumber_of_sort first alike.1, isNumber_of_sort second (alike.2 ▸ alike.1)⟩

theorem antisymmetry_post : Post w (antisymmetryOf a b) (AllHold w) := by
  refine .bind (requireAlike_post.mono fun _ ⟨x, y, _, _⟩ => ?_)
  run [equality_holds, atMost_holds]
  simp [AllHold, *]; grind

theorem pairwiseEqualities_post {list} :
    Post w (pairwiseEqualities list) fun atoms => (list.map w.value).Pairwise (· ≠ ·) ∨ ∃ l ∈ atoms, w.Holds l := by
  induction list with
  | nil => exact .pure (.inl .nil)
  | cons first rest ih =>
    unfold pairwiseEqualities; run [map_post fun _ => equality_holds, ih]
    have := Paired.left ‹_›
    simp; grind

theorem distinct_post : Post w (distinctOf t) (AllHold w) := by
  unfold distinctOf; run [nodeOf_post, pairwiseEqualities_post]
  next node described isDistinct _ _ _ =>
  simp only [Bool.and_eq_true, decide_eq_true_eq] at isDistinct
  have value := described.value
  rw [signed, if_pos isDistinct.1, isDistinct.2] at value
  simpa [AllHold, World.holds_iff value]

theorem polynomial_post : Post w (polynomialOf a b) (AllHold w) := by
  refine .bind (requireAlike_post.mono fun _ ⟨x, y, _, _⟩ => .bind ((Polynomial.of_post .empty).mono fun _ first => ?_))
  run [Polynomial.of_post first.2, equality_holds]
  simp_all [AllHold, World.number]

theorem realQuotient_post {x y} (_ : w.value a = .number x) (_ : w.value b = .number y) :
    Post w (realQuotientOf a b) (AllHold w) := by
  unfold realQuotientOf; run [make_post, equality_holds]
  simp [AllHold, Operator.apply, Interpretation.divide, *]
  have := @Field.mul_inv_cancel R _ y
  grind [Field.div_eq_mul_inv]

theorem integerQuotient_post {m n} (_ : w.value a = .ofInt m) (_ : w.value b = .ofInt n) :
    Post w (integerQuotientOf a b) (AllHold w) := by
  unfold integerQuotientOf; run [make_post, equality_holds, atMost_holds, lessThan_holds, opposite_post]
  simp [AllHold, Operator.apply, Interpretation.div, Interpretation.mod, ← Ring.intCast_neg, *]
  have := Int.emod_nonneg m (b := n); have := Int.emod_lt m (b := n)
  have := congrArg (Int.cast (R := R)) (Int.mul_ediv_add_emod m n)
  rw [Ring.intCast_add, Ring.intCast_mul] at this
  by_cases n = 0 <;> simp [Value.ofInt, *]
  exact ⟨by grind, by omega⟩

theorem quotient_post : Post w (quotientOf t) (AllHold w) := by
  unfold quotientOf; run [nodeOf_post]
  all_goals
    rename_i described _ _ _ _ head arguments
    have operands := (described.operands head).2.2
    simp only [arguments, List.map, List.forall_mem_cons] at operands
  · exact realQuotient_post operands.1 operands.2.1
  all_goals exact integerQuotient_post operands.1 operands.2.1

theorem floor_post : Post w (floorOf t) (AllHold w) := by
  unfold floorOf; run [nodeOf_post, make_post, asReal_post, atMost_holds, lessThan_holds]
  simp [AllHold, Operator.apply, Reals.floor_le, *]
  have := Reals.lt_floor_add_one (R := R)
  simpa [Ring.intCast_add, Ring.intCast_one, AddCommMonoid.zero_add] using this _

theorem productSign_post : Post w (productSignOf a b) (AllHold w) := by
  refine .bind (requireAlike_post.mono fun _ ⟨x, y, _, _⟩ => ?_)
  run [zeroLike_post, make_post, atMost_holds, lessThan_holds]
  simp [AllHold, Operator.apply, Semiring.one_mul, *]
  have := OrderedRing.mul_nonneg (a := x) (b := y); have := OrderedRing.mul_pos (a := x) (b := y)
  grind

theorem clauses_post {name parameters} : Post w (clauses name parameters) (AllHold w) := by
  unfold clauses; split
  · exact antisymmetry_post
  · exact distinct_post
  · exact polynomial_post
  · exact quotient_post
  · exact floor_post
  · exact productSign_post
  · exact .reject

end Proofs.Axiom
