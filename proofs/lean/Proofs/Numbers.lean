import Spec.Values
import Program.Constants

/-! # The rationals and the integers inside any ordered field with a floor -/
namespace Proofs
open Spec Lean.Grind

variable {R : Type} [Reals R]

@[simp] theorem cast_le {a b : Int} : (a : R) ≤ b ↔ a ≤ b :=
  ⟨OrderedRing.le_of_intCast_le_intCast a b, fun h => by
    have := OrderedRing.nonneg_intCast_of_nonneg (R := R) (b - a) (by omega)
    rw [Ring.intCast_sub] at this
    grind⟩

@[simp] theorem cast_lt {a b : Int} : (a : R) < b ↔ a < b := by
  have := cast_le (R := R) (a := b) (b := a)
  grind

@[simp] theorem cast_inj {a b : Int} : (a : R) = b ↔ a = b := by
  have := cast_le (R := R) (a := b) (b := a)
  have := cast_le (R := R) (a := a) (b := b)
  grind

theorem le_floor {n : Int} {x : R} : n ≤ Reals.floor x ↔ (n : R) ≤ x := by
  have := Reals.floor_le x
  have := Reals.lt_floor_add_one x
  have := cast_le (R := R) (a := n) (b := Reals.floor x)
  have := cast_le (R := R) (a := Reals.floor x + 1) (b := n)
  constructor
  · grind
  · intro; apply Classical.byContradiction; intro
    have : ((Reals.floor x + 1 : Int) : R) ≤ n := cast_le.2 (by omega)
    generalize ((Reals.floor x + 1 : Int) : R) = y at *
    grind

theorem floor_eq {n : Int} {x : R} (h : ∀ m : Int, m ≤ n ↔ (m : R) ≤ x) : Reals.floor x = n := by
  have := (h n).1 (Int.le_refl n) |> le_floor.2
  have := (h _).2 (Reals.floor_le x)
  omega

@[simp] theorem floor_cast (n : Int) : Reals.floor (n : R) = n := floor_eq fun _ => cast_le.symm

theorem den_pos (q : Rat) : (0 : R) < ((q.den : Int) : R) :=
  OrderedRing.pos_intCast_of_pos _ (by have := q.den_pos; omega)

theorem ofRat_mul_den (q : Rat) : (ofRat q : R) * ((q.den : Int) : R) = q.num := by
  have : ((q.den : Int) : R) ≠ 0 := by have := den_pos (R := R) q; grind
  rw [ofRat, Field.div_eq_mul_inv, Semiring.mul_assoc, Field.inv_mul_cancel this, Semiring.mul_one]

theorem mul_right_cancel {x y d : R} (positive : 0 < d) (h : x * d = y * d) : x = y := by
  have := Field.IsOrdered.mul_le_mul_iff_of_pos_right (a := x) (b := y) positive
  have := Field.IsOrdered.mul_le_mul_iff_of_pos_right (a := y) (b := x) positive
  apply Std.le_antisymm <;> simp_all

theorem ofRat_normalize {n : Int} {d : Nat} (z : d ≠ 0) {x : R} (h : x * ((d : Int) : R) = n) :
    ofRat (Rat.normalize n d z) = x := by
  obtain ⟨m, _, hn, hd⟩ := Rat.normalize_num_den' n d z
  generalize Rat.normalize n d z = q at *
  apply mul_right_cancel (OrderedRing.pos_intCast_of_pos (d : Int) (by omega))
  rw [h, hn, hd, Int.natCast_mul, Ring.intCast_mul, Ring.intCast_mul, ← Semiring.mul_assoc, ofRat_mul_den]

@[simp] theorem ofRat_add (a b : Rat) : (ofRat (a + b) : R) = ofRat a + ofRat b := by
  rw [Rat.add_def]
  apply ofRat_normalize
  simp only [Int.natCast_mul, Ring.intCast_mul, Ring.intCast_add, ← ofRat_mul_den (R := R)]
  grind

@[simp] theorem ofRat_mul (a b : Rat) : (ofRat (a * b) : R) = ofRat a * ofRat b := by
  rw [Rat.mul_def]
  apply ofRat_normalize
  simp only [Int.natCast_mul, Ring.intCast_mul, ← ofRat_mul_den (R := R)]
  grind

@[simp] theorem ofRat_int (n : Int) : (ofRat (n : Rat) : R) = n := by
  have := ofRat_mul_den (R := R) n
  simpa [Ring.intCast_one, Semiring.mul_one] using this

@[simp] theorem ofRat_ofInt (n : Int) : (ofRat (Rat.ofInt n) : R) = n := ofRat_int n
@[simp] theorem ofRat_zero : (ofRat 0 : R) = 0 := (ofRat_int 0).trans Ring.intCast_zero
@[simp] theorem ofRat_one : (ofRat 1 : R) = 1 := (ofRat_int 1).trans Ring.intCast_one

@[simp] theorem ofRat_neg (a : Rat) : (ofRat (-a) : R) = -ofRat a := by
  have := ofRat_add (R := R) (-a) a
  rw [Rat.neg_add_cancel, ofRat_zero] at this
  grind

theorem ofRat_nonneg {q : Rat} : (0 : R) ≤ ofRat q ↔ 0 ≤ q := by
  rw [← Field.IsOrdered.mul_le_mul_iff_of_pos_right (den_pos (R := R) q), ofRat_mul_den, Semiring.zero_mul,
    ← Ring.intCast_zero, cast_le, Rat.num_nonneg]

@[simp] theorem ofRat_le {a b : Rat} : (ofRat a : R) ≤ ofRat b ↔ a ≤ b := by
  have := ofRat_nonneg (R := R) (q := b + -a)
  rw [ofRat_add, ofRat_neg] at this
  grind

@[simp] theorem ofRat_lt {a b : Rat} : (ofRat a : R) < ofRat b ↔ a < b := by
  have := ofRat_le (R := R) (a := b) (b := a)
  grind

@[simp] theorem ofRat_inj {a b : Rat} : (ofRat a : R) = ofRat b ↔ a = b := by
  have := ofRat_le (R := R) (a := b) (b := a)
  have := ofRat_le (R := R) (a := a) (b := b)
  grind

@[simp] theorem ofRat_eq_zero {q : Rat} : (ofRat q : R) = 0 ↔ q = 0 := by rw [← ofRat_zero, ofRat_inj]

theorem ofRat_pos {q : Rat} (h : 0 < q) : (0 : R) < ofRat q := by rwa [← ofRat_zero, ofRat_lt]

theorem ofRat_inv {q : Rat} (h : q ≠ 0) : (ofRat q⁻¹ : R) = (ofRat q)⁻¹ := by
  have := ofRat_mul (R := R) q q⁻¹
  rw [Rat.mul_inv_cancel q h, ofRat_one] at this
  exact Field.eq_inv_of_mul_eq_one (by grind)

theorem ofRat_div (a : Rat) {b : Rat} (h : b ≠ 0) : (ofRat (a / b) : R) = ofRat a / ofRat b := by
  rw [Rat.div_def, ofRat_mul, ofRat_inv h, Field.div_eq_mul_inv]

@[simp] theorem floor_ofRat (q : Rat) : Reals.floor (ofRat q : R) = q.floor :=
  floor_eq fun m => by rw [← ofRat_int, ofRat_le, Rat.le_floor_iff]

theorem eq_num {q : Rat} (h : q.den = 1) : q = q.num := Rat.ext rfl h

@[simp] theorem ofRat_self (q : Rat) : (ofRat q : Rat) = q := by
  rw [ofRat]; exact (Rat.mkRat_eq_div q.num q.den).symm.trans (Rat.mkRat_self q)

@[simp] theorem add_eq (a b : Rat) : Program.add a b = a + b := by
  unfold Program.add; split
  next h =>
    simp only [Bool.and_eq_true, decide_eq_true_eq] at h
    conv => rhs; rw [eq_num h.1, eq_num h.2]
    exact Rat.intCast_add ..
  next => rfl

@[simp] theorem multiply_eq (a b : Rat) : Program.multiply a b = a * b := by
  unfold Program.multiply; split
  next h =>
    simp only [Bool.and_eq_true, decide_eq_true_eq] at h
    conv => rhs; rw [eq_num h.1, eq_num h.2]
    exact Rat.intCast_mul ..
  next => rfl

end Proofs
