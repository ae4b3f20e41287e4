import Program.Rules.Farkas
import Proofs.Rules.Linear

/-! # The rule `farkas` refutes only facts that cannot all hold -/
namespace Proofs.Farkas
open Spec Program Program.Farkas Lean.Grind

variable {R E : Type} [Reals R] {w : World R E} {table : Table} {inequality : Inequality}

def Below (isStrict : Bool) (x y : R) : Prop := if isStrict then x < y else x ≤ y

theorem Below.scale {isStrict} {x y : R} {factor : Rat} (h : Below isStrict x y) (positive : 0 < factor) :
    Below isStrict (ofRat factor * x) (ofRat factor * y) := by
  simpa only [Below, Field.IsOrdered.mul_lt_mul_iff_of_pos_left (ofRat_pos (R := R) positive),
    Field.IsOrdered.mul_le_mul_iff_of_pos_left (ofRat_pos (R := R) positive)] using h

theorem Below.add {first second} {a b c d : R} (h : Below first a b) (h' : Below second c d) :
    Below (first || second) (a + c) (b + d) := by
  cases first <;> cases second <;> simp [Below] at * <;> grind

def IsMet (w : World R E) (inequality : Inequality) : Prop :=
  Below inequality.isStrict (total w.number inequality.leaves) (ofRat inequality.bound)

theorem IsMet.normalize (h : IsMet w inequality) : IsMet w inequality.normalize := by
  unfold Inequality.normalize
  extract_lets factor
  split
  next positive => simpa [IsMet, total_scaled] using h.scale (factor := factor) (by simp_all)
  next => exact h

theorem total_integer {leaves : List (Literal × Rat)}
    (h : ∀ leaf ∈ leaves, leaf.2.den = 1 ∧ IsInteger (w.value leaf.1)) :
    ∃ n : Int, total w.number leaves = n := by
  induction leaves with
  | nil => exact ⟨0, Ring.intCast_zero.symm⟩
  | cons leaf rest ih =>
    obtain ⟨n, others⟩ := ih fun other member => h other (by simp [member])
    have ⟨whole, integer⟩ := h leaf (by simp)
    refine ⟨leaf.2.num * (w.value leaf.1).toInt + n, ?_⟩
    rw [total, others, Ring.intCast_add, Ring.intCast_mul, ← integer.toNumber, ← ofRat_int leaf.2.num,
      ← eq_num whole]; rfl

theorem IsMet.round (fits : w.Fits table) (h : IsMet w inequality) : IsMet w (inequality.round table) := by
  obtain ⟨leaves, bound, isStrict⟩ := inequality
  simp only [Inequality.round]
  split <;> try exact h
  next integral =>
  simp only [Bool.and_eq_true, List.all_eq_true, decide_eq_true_eq, Option.any_eq_true] at integral
  obtain ⟨n, sum⟩ := total_integer (w := w) (leaves := leaves) fun leaf member => by
    obtain ⟨whole, node, found, isInt⟩ := integral.2 leaf member
    split at isInt <;> try contradiction
    exact ⟨whole, hasSort_int.1 (‹node.sort = Srt.int› ▸ (fits.node found).sorted)⟩
  simp only [IsMet, Below, sum, ofRat_ofInt, cast_le, Bool.false_eq_true, if_false] at h ⊢
  rw [← ofRat_int n, ofRat_lt, ofRat_le] at h
  cases isStrict
  · simpa [Rat.le_floor_iff] using h
  · have : (-bound).floor < -n := Rat.floor_lt_iff.2 (by simpa using h)
    simp; omega

theorem inequalityOf_sound {fact} (fits : w.Fits table) (h : inequalityOf table fact = some inequality)
    (holds : w.Holds fact) :
    IsMet w inequality := by
  unfold inequalityOf at h
  split at h <;> try contradiction
  next a b _ _ found =>
  have value : w.value fact = signed fact (.truth (w.number a ≤ w.number b)) := by
    simp [(fits.node found).value, headValue, Operator.apply, Chained, World.number]
  by_cases even : fact % 2 = 0 <;> simp only [even, signed, if_true, if_false, flip_truth] at h value
  all_goals
    obtain ⟨⟨constant, leaves⟩, form, rfl⟩ := Option.map_eq_some_iff.1 h
    have form := linearForm_sound fits form
    have := (World.holds_iff value).1 holds
    refine .round fits (.normalize ?_)
    simp only [worth_insert, worth, total, ofRat_neg, ofRat_one, ofRat_zero] at form
    simp only [IsMet, Below, ofRat_neg]
    grind

def Cached (w : World R E) (cache : Cache) : Prop :=
  ∀ fact inequality, cache[fact]? = some inequality → w.Holds fact → IsMet w inequality

theorem refute_sound {facts multipliers cache i sum bound isStrict after} (fits : w.Fits table)
    (cached : Cached w cache)
    (isOk : refute table facts multipliers cache i sum bound isStrict = .ok after) :
    Cached w after ∧ ((∀ l ∈ facts, w.Holds l) → ¬Below isStrict (worth w.number sum) (ofRat bound)) := by
  fun_induction refute
  case case3 ih => exact ih cached isOk
  case case5 cache _ _ _ _ _ multiplier fact isFact nonnegative nonzero known inequality found ih =>
    have met : w.Holds fact → IsMet w inequality := by
      cases isKnown : known <;> simp only [isKnown, Option.orElse] at found
      · exact inequalityOf_sound fits found
      · exact cached fact _ (isKnown.trans found)
    have ⟨kept, refuted⟩ := ih (by unfold Cached at *; grind) isOk
    have positive : 0 < multiplier := by
      have := Rat.num_nonneg (q := multiplier); have := Rat.num_eq_zero (q := multiplier); grind
    exact ⟨kept, fun given below => refuted given (by
      simpa using below.add ((met (given fact (Array.mem_of_getElem? isFact))).scale positive))⟩
  case case7 sum bound _ _ cancels isFalse =>
    cases isOk
    refine ⟨cached, fun _ => ?_⟩
    rw [worth_of_cancels _ (by simpa using cancels), ← ofRat_zero, Below, ofRat_lt, ofRat_le]
    have := Rat.num_nonneg (q := bound); have := Rat.num_eq_zero (q := bound); grind
  all_goals cases isOk

end Proofs.Farkas
