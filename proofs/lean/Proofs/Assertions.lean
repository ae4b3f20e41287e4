import Spec.Script
import Proofs.Rules.Hints

/-! # The checker's assertions are those of the specification, and its clauses stay good as they change -/
namespace Proofs
open Spec Program

variable {R E : Type} [Reals R] {w : World R E} {assertions : Assertions} {clauses : Clauses}
    {stack : List (Nat × Formula)}

structure Mirrors (w : World R E) (assertions : Assertions) (stack : List (Nat × Formula)) : Prop where
  paired : Paired (fun own entry =>
    own.level = entry.1 ∧ (w.Holds own.literal ↔ entry.2.Holds w.I)) assertions.stack stack
  active : ∀ serial l, assertions.active.getD serial 0 = l + 1 →
    l = trueLiteral ∨ ∃ own ∈ assertions.stack, own.serial = serial ∧ own.literal = l
  started : 0 < assertions.active.size

theorem clearFrom_size {entries start} : (clearFrom entries start).size = entries.size := by
  fun_induction clearFrom <;> simp [*]

theorem clearFrom_get {entries start i} :
    (clearFrom entries start).getD i 0 = if i < start then entries.getD i 0 else 0 := by
  fun_induction clearFrom <;> grind_arrays

theorem find_active {l serial} (h : assertions.find l = some serial) : assertions.active.getD serial 0 = l + 1 :=
  of_decide_eq_true (Option.filter_eq_some_iff.1 h).2

namespace Mirrors

theorem empty : Mirrors w {} [] := ⟨.nil, fun serial l h => .inl (by cases serial <;> simp_all), by decide⟩

theorem assumed (h : Mirrors w assertions stack) (hold : ∀ entry ∈ stack, entry.2.Holds w.I) (serial) :
    Assumed w assertions serial := by
  intro earlier _ l active
  obtain rfl | ⟨own, member, _, rfl⟩ := h.active _ _ active
  · exact World.holds_true
  · obtain ⟨entry, member, _, same⟩ := h.paired.left own member
    exact same.2 (hold entry member)

theorem add {level l formula} (h : Mirrors w assertions stack) (same : w.Holds l ↔ Formula.Holds w.I formula) :
    Mirrors w (assertions.add level l) ((level, formula) :: stack) := by
  refine ⟨.cons ⟨rfl, same⟩ h.paired, fun serial k => ?_, by simp [Assertions.add]⟩
  have := h.active serial k
  simp only [Assertions.add, List.mem_cons, exists_eq_or_imp]; grind_arrays

theorem dropWhile (h : Mirrors w assertions stack) (isDropped : Nat → Bool) :
    Mirrors w (assertions.dropWhile isDropped) (stack.dropWhile (isDropped ·.1)) := by
  have least (list : List Assertion) : ∀ start,
      let first := list.foldl (fun first dropped => min first dropped.serial) start
      first ≤ start ∧ ∀ own ∈ list, first ≤ own.serial := by
    induction list with
    | nil => simp
    | cons own _ ih => intro start; have := ih (min start own.serial); grind
  refine ⟨?_, fun serial l active => ?_, by simpa [Assertions.dropWhile, clearFrom_size] using h.started⟩
  · have paired := h.paired
    simp only [Assertions.dropWhile]
    generalize assertions.stack = own at paired
    clear h
    induction paired with
    | nil => exact .nil
    | cons first rest ih => simp only [List.dropWhile_cons, first.1]; split; exact ih; exact .cons first rest
  · simp only [Assertions.dropWhile, clearFrom_get] at active ⊢
    split at active <;> try contradiction
    refine (h.active _ _ active).imp_right fun ⟨own, member, same⟩ => ⟨own, ?_, same⟩
    rw [← List.takeWhile_append_dropWhile (p := (isDropped ·.level)) (l := assertions.stack), List.mem_append] at member
    exact member.resolve_left fun dropped => by have := (least _ assertions.active.size).2 own dropped; omega

end Mirrors

/-- Clauses stay good if each number that is still active has the same numbers active before it. -/
theorem ClausesFollow.change {after : Assertions} (h : ClausesFollow w assertions clauses)
    (size : assertions.active.size ≤ after.active.size)
    (same : ∀ serial < assertions.active.size, after.isActive serial →
      ∀ earlier ≤ serial, after.active.getD earlier 0 =
        assertions.active.getD earlier 0) : ClausesFollow w after clauses :=
  fun clause member => (h clause member).imp_right fun ⟨known, excused⟩ => ⟨by omega, fun ⟨active, assumed⟩ =>
    have same := same _ known active
    excused ⟨by rwa [Assertions.isActive, ← same _ (Nat.le_refl _)], fun earlier le =>
      same earlier le ▸ assumed earlier le⟩⟩

theorem ClausesFollow.add {level l} (h : ClausesFollow w assertions clauses) :
    ClausesFollow w (assertions.add level l) clauses :=
  h.change (by simp [Assertions.add]) (by simp only [Assertions.add]; grind_arrays)

theorem ClausesFollow.dropWhile {isDropped} (h : ClausesFollow w assertions clauses) :
    ClausesFollow w (assertions.dropWhile isDropped) clauses :=
  h.change (by simp [Assertions.dropWhile, clearFrom_size])
    (by simp only [Assertions.isActive, Assertions.dropWhile, clearFrom_get]; grind)

end Proofs
