import Program.Rules.Linear
import Proofs.Builder
import Proofs.Rules.Sum

/-! # A linear form has the value of its term -/
namespace Proofs
open Spec Program

variable {R E : Type} [Reals R] {w : World R E} {table : Table} {term : Literal}

theorem World.Fits.number {q} (fits : w.Fits table) (h : table.number? term = some q) : w.number term = ofRat q := by
  obtain ⟨_, found, isNumber⟩ := Option.bind_eq_some_iff.1 h
  simp [World.number, (fits.node found).number isNumber]

theorem World.Describes.toNumber {node operator} (h : w.Describes term node) (head : node.head = .operator operator) :
    w.number term = (operator.apply w.I (node.arguments.toList.map w.value)).toNumber := by
  rw [World.number, h.value, toNumber_signed, head]; rfl

theorem numbers_eq (list : List Literal) : (list.map w.value).map Value.toNumber = list.map w.number := by
  simp [World.number]

theorem splitProduct_sound {factors product other} (fits : w.Fits table)
    (h : splitProduct table factors = some (product, other))
    (start : R) : (factors.map w.number).foldl (· * ·) start = start * ofRat product * (other.map w.number).getD 1 := by
  induction factors generalizing product other start with
  | nil => cases h; simp; grind
  | cons factor rest ih =>
    unfold splitProduct at h
    split at h <;> cases h
    next isNumber others => rw [List.map_cons, List.foldl_cons, ih others, fits.number isNumber]; simp; grind
    next _ others => rw [List.map_cons, List.foldl_cons, ih others]; simp; grind

theorem fold_total (sign : Rat) {f : R → R → R} (h : ∀ x y, f x y = x + ofRat sign * y) (list : List Literal)
    (start : R) :
    (list.map w.number).foldl f start = start + total w.number (list.map (·, sign)) := by
  induction list generalizing start with
  | nil => grind [total]
  | cons _ _ ih => rw [List.map_cons, List.foldl_cons, ih]; grind [total]

theorem openLinear_sound {constant parts} (fits : w.Fits table) (h : openLinear table term = some (constant, parts)) :
    w.number term = ofRat constant + total w.number parts := by
  obtain ⟨node, found, h⟩ := Option.bind_eq_some_iff.1 h
  have described := fits.node found
  split at h
  next head =>
    cases h
    simp only [described.toNumber head, Operator.apply, numbers_eq, toNumber_number, ofRat_zero]
    exact fold_total 1 (by simp; grind) ..
  next head arguments =>
    cases h; rw [described.toNumber head, arguments]; simp [Operator.apply, total, World.number]; grind
  next a b rest head arguments =>
    cases h
    rw [described.toNumber head, arguments, total, ofRat_zero, ofRat_one]
    have := fold_total (w := w) (-1) (f := (· - ·)) (by simp; grind) (b :: rest) (w.number a)
    rw [← numbers_eq] at this
    exact this.trans (by grind)
  next head arguments =>
    cases h; rw [described.toNumber head, arguments]; simp [Operator.apply, total, World.number]; grind
  next head =>
    obtain ⟨⟨product, other⟩, isSplit, h⟩ := Option.map_eq_some_iff.1 h
    simp only [described.toNumber head, Operator.apply, numbers_eq, toNumber_number, splitProduct_sound fits isSplit]
    cases other <;> cases h <;> simp [total] <;> grind
  next a b head arguments =>
    simp only [Option.map_eq_some_iff, Option.filter_eq_some_iff, decide_eq_true_eq] at h
    obtain ⟨divisor, ⟨isNumber, nonzero⟩, ⟨⟩⟩ := h
    have : (w.value b).toNumber = _ := fits.number isNumber
    rw [described.toNumber head, arguments]
    simp [Operator.apply, total, World.number, Interpretation.divide, this, nonzero, ofRat_inv,
      Lean.Grind.Field.div_eq_mul_inv]
    grind
  next =>
    obtain ⟨_, isNumber, ⟨⟩⟩ := Option.map_eq_some_iff.1 h
    simp [World.number, described.number isNumber, total]; grind

theorem linearForm_sound {sum constant leaves fuel result} (fits : w.Fits table)
    (h : linearForm table sum constant leaves fuel = some result) :
    ofRat result.1 + total w.number result.2 = worth w.number sum + ofRat constant + total w.number leaves := by
  fun_induction linearForm with
  | case1 => cases h
  | case2 => cases h; grind [worth]
  | case3 =>
    rename_i gathered vanishes ih
    have := worth_gather w.number gathered
    simp only [worth_merge, ofRat_of_num vanishes] at this
    rw [ih h]; grind [worth]
  | case4 =>
    rename_i gathered _ _ _ opened ih
    have := worth_gather w.number gathered
    have := openLinear_sound fits opened
    rw [ih h]; simp [worth] at *; grind
  | case5 =>
    rename_i gathered _ _ ih
    have := worth_gather w.number gathered
    rw [ih h]; simp [worth, total] at *; grind

end Proofs
