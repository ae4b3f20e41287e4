import Program.Rules.Classes
import Proofs.Constants
import Proofs.Facts

/-! # The terms of a class have one value -/
namespace Proofs
open Spec Program

variable {R E : Type} [Reals R] {w : World R E} {table : Table} {classes : Classes} {premise : Prop} {a b : Literal}

/-- The value of a constant that is no element. -/
abbrev constant (c : Constant Empty) : Value R E := embed Empty.elim c

theorem empty_injective : Function.Injective (Empty.elim : Empty → E) := nofun

@[simp] theorem constant_inj {c d : Constant Empty} :
    (constant c : Value R E) = constant d ↔ c = d := embed_inj empty_injective

theorem World.Fits.constant {c} (fits : w.Fits table) (h : table.constant? a = some c) : w.value a = constant c := by
  unfold Table.constant? at h
  split at h
  next node found =>
    obtain ⟨_, isConstant, rfl⟩ := Option.map_eq_some_iff.1 h
    rw [(fits.node found).value, constant_value isConstant, ← embed_withSignOf]
  next => cases h

/-- Each link is listed, so that the next step can clear it. -/
def Listed (classes : Classes) : Prop := ∀ i, classes.links.getD i 0 ≠ 0 → i ∈ classes.linked

/-- Given `premise`, linked terms are equal, and so the classes are not contradictory. -/
structure Joined (w : World R E) (premise : Prop) (classes : Classes) : Prop where
  listed : Listed classes
  consistent : premise → classes.isContradictory = false
  links : premise → ∀ i l, classes.links.getD i 0 = l + 1 → w.node w.environment i = w.value l

namespace Joined

theorem clear {size} (listed : Listed classes) : Joined w premise (classes.clear size) := by
  have cleared (list : List Nat) i : ∀ links : Array Nat,
      (list.foldl (·.setIfInBounds · 0) links).getD i 0 ≠ 0 → i ∉ list ∧ links.getD i 0 ≠ 0 := by
    induction list with
    | nil => simp
    | cons k list ih => intro links has; have := ih _ has; clear ih; grind_arrays
  have empty i : (classes.clear size).links.getD i 0 = 0 := by
    have := cleared classes.linked.toList i classes.links
    have := listed i
    simp only [Classes.clear, ← Array.foldl_toList]
    split <;> grind_arrays
  exact ⟨fun i h => (h (empty i)).elim, fun _ => rfl, fun _ i _ h => by rw [empty] at h; cases h⟩

theorem root (h : Joined w premise classes) (given : premise) (l) : w.value (classes.root l) = w.value l := by
  unfold Classes.root
  generalize classes.links.size = fuel
  fun_induction Classes.rootFrom with
  | case1 | case2 => rfl
  | case3 l _ link _ ih => rw [ih, World.value_withSignOf, ← h.links given (l / 2) (link - 1) (by omega)]; rfl

theorem same (h : Joined w premise classes) (given : premise) (same : classes.same a b) : w.value a = w.value b := by
  have := h.root given a; have := h.root given b
  unfold Classes.same at same; grind

theorem link (h : Joined w premise classes) (equal : premise → w.value a = w.value b) :
    Joined w premise (classes.link a b) := by
  refine ⟨fun i => ?_, h.consistent, fun given i l => ?_⟩
  · have := h.listed i
    simp only [Classes.link]; grind_arrays
  · have := h.links given i l
    have : w.node w.environment (a / 2) = w.value (withSignOf a b) := by
      rw [World.value_withSignOf, ← equal given, World.value, signed_signed]
    simp only [Classes.link]; grind_arrays

theorem contradict (h : Joined w premise classes) (refuted : ¬premise) : Joined w premise classes.contradict :=
  ⟨h.listed, fun given => (refuted given).elim, h.links⟩

theorem join (h : Joined w premise classes) (fits : w.Fits table) (equal : premise → w.value a = w.value b) :
    Joined w premise (classes.join table a b) := by
  replace equal (given : premise) : w.value (classes.root a) = w.value (classes.root b) := by
    rw [h.root given, h.root given, equal given]
  unfold Classes.join
  generalize classes.root a = a, classes.root b = b at equal
  dsimp only
  repeat' split
  any_goals first | exact h | exact h.link equal | exact h.link fun given => (equal given).symm
  next _ opposite formula =>
    exact h.contradict fun given => by simpa [opposite, fits.isFormula formula] using equal given
  next hx hy differ =>
    exact h.contradict fun given => by simpa [fits.constant hx, fits.constant hy, differ] using equal given

end Joined
end Proofs
