import Proofs.World

/-! # Computing on constants agrees with the specification -/
namespace Proofs
open Spec Program Lean.Grind

variable {R E ε : Type} [Reals R] {ι : ε → E} {c d : Constant ε}

def embed (ι : ε → E) : Constant ε → Value R E
  | .truth holds => .truth (holds = true)
  | .number value => .number (ofRat value)
  | .element value => .element (ι value)

@[simp] theorem embed_isTrue : (embed ι c : Value R E).isTrue ↔ c.isTrue := by
  cases c <;> simp [embed, Value.isTrue, Constant.isTrue]

@[simp] theorem embed_toNumber : (embed ι c : Value R E).toNumber = ofRat c.toRat := by
  cases c <;> simp [embed, Value.toNumber, Constant.toRat]

@[simp] theorem embed_toInt : (embed ι c : Value R E).toInt = c.toRat.floor := by simp [Value.toInt]

@[simp] theorem embed_number {q} : (embed ι (.number q) : Value R E) = .number (ofRat q) := rfl
@[simp] theorem embed_truth {b} : (embed ι (.truth b) : Value R E) = .truth (b = true) := rfl

theorem embed_inj (injective : Function.Injective ι) : (embed ι c : Value R E) = embed ι d ↔ c = d := by
  cases c <;> cases d <;> simp [embed, injective.eq_iff]

@[simp] theorem embed_withSignOf {l} : (embed ι (c.withSignOf l) : Value R E) = signed l (embed ι c) := by
  unfold signed; cases c <;> split <;> simp_all [Constant.withSignOf, embed, flip]

theorem constant_value {I : Interpretation R E} {environment arguments} {head : Head} (h : head.constant? = some c) :
    headValue I environment arguments head = embed ι c := by
  unfold Head.constant? at h
  split at h <;> cases h <;> simp [headValue, Operator.apply, Value.ofInt]

theorem fold_numbers {f : R → R → R} {g : Rat → Constant ε → Rat}
    (agrees : ∀ x c, ofRat (g x c) = f (ofRat x) (ofRat c.toRat))
    (list : List (Constant ε)) (start : Rat) :
    ofRat (list.foldl g start) = ((list.map (embed ι)).map (Value.toNumber (E := E))).foldl f (ofRat start) := by
  induction list generalizing start <;> simp_all

theorem compute_sound [DecidableEq ε] {I : Interpretation R E} {operator arguments} (injective : Function.Injective ι)
    (h : compute operator arguments = some c) : operator.apply I (arguments.map (embed ι)) = embed ι c := by
  unfold compute at h
  split at h
  case h_15 => exact constant_value (I := I) (environment := fun _ => .truth True) h
  all_goals simp only [Option.ite_none_left_eq_some, Option.some.injEq] at h
  case h_6 => rw [← h, embed_number, fold_numbers (ι := ι) (f := (· + ·)) (by simp), ofRat_zero]; rfl
  case h_7 => rw [← h, embed_number, fold_numbers (ι := ι) (f := (· * ·)) (by simp), ofRat_one]; rfl
  case h_9 =>
    rw [← h, embed_number, fold_numbers (ι := ι) (f := (· - ·)) (by simp [Ring.sub_eq_add_neg]),
      ← embed_toNumber (ι := ι)]; rfl
  case h_10 | h_11 | h_12 =>
    obtain ⟨nonzero, rfl⟩ := h
    simp [Operator.apply, Interpretation.divide, Interpretation.div, Interpretation.mod, nonzero, ofRat_div,
      Value.ofInt]
  case h_4 => subst h; simp only [List.map, Operator.apply]; split <;> simp_all
  all_goals subst h; simp [Operator.apply, Chained, embed_inj injective, List.pairwise_map, Value.ofInt]

end Proofs
