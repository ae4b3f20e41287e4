import Std.Data.HashMap.Lemmas
import Std.Data.HashSet.Lemmas
import Std.Data.TreeMap.Lemmas
import Proofs.Numbers

/-! # An operator on values of its argument sorts gives a value of its result sort -/
namespace Proofs
open Spec Lean.Grind

/-- The lists have one length, and are related place by place. -/
inductive Paired {α β : Type} (relation : α → β → Prop) : List α → List β → Prop
  | nil : Paired relation [] []
  | cons {a b as bs} : relation a b → Paired relation as bs → Paired relation (a :: as) (b :: bs)

@[simp high] theorem exists_mem_map {α β : Type} {f : α → β} {P : β → Prop} {list : List α} :
    (∃ b, (∃ a, a ∈ list ∧ f a = b) ∧ P b) ↔ ∃ a ∈ list, P (f a) := by grind

namespace Paired
variable {α β γ : Type} {r s : α → β → Prop} {a : α} {b : β} {as : List α} {bs : List β}

@[simp] theorem nil_left : Paired r [] bs ↔ bs = [] := ⟨by rintro ⟨⟩; rfl, by rintro rfl; exact .nil⟩
@[simp] theorem nil_right : Paired r as [] ↔ as = [] := ⟨by rintro ⟨⟩; rfl, by rintro rfl; exact .nil⟩

@[simp] theorem cons_cons : Paired r (a :: as) (b :: bs) ↔ r a b ∧ Paired r as bs :=
  ⟨fun (.cons h t) => ⟨h, t⟩, fun ⟨h, t⟩ => .cons h t⟩

theorem imp (h : Paired r as bs) (f : ∀ a b, r a b → s a b) : Paired s as bs := by
  induction h <;> simp_all

theorem left (h : Paired r as bs) : ∀ a ∈ as, ∃ b ∈ bs, r a b := by induction h <;> grind
theorem right (h : Paired r as bs) : ∀ b ∈ bs, ∃ a ∈ as, r a b := by induction h <;> grind

theorem map_eq {f : α → γ} {g : β → γ} (h : Paired (fun a b => g b = f a) as bs) : bs.map g = as.map f := by
  induction h <;> simp_all

theorem map_left {f : γ → α} {cs : List γ} (h : Paired (fun c b => r (f c) b) cs bs) : Paired r (cs.map f) bs := by
  induction h <;> simp_all

theorem of_maps {f : γ → α} {g : γ → β} {cs : List γ} (h : ∀ c ∈ cs, r (f c) (g c)) :
    Paired r (cs.map f) (cs.map g) := by
  induction cs <;> simp_all

theorem length_eq (h : Paired r as bs) : as.length = bs.length := by induction h <;> simp_all

end Paired

variable {R E : Type} [Reals R] {I : Interpretation R E} {x y : Value R E} {values : List (Value R E)}
    {sorts : List Srt}

def IsTruth (x : Value R E) : Prop := x = .truth x.isTrue
def IsNumber (x : Value R E) : Prop := x = .number x.toNumber
def IsInteger (x : Value R E) : Prop := x = .ofInt x.toInt

omit [Reals R] in @[simp] theorem isTrue_truth (p : Prop) : (Value.truth p : Value R E).isTrue = p := rfl
@[simp] theorem toNumber_number (x : R) : (Value.number x : Value R E).toNumber = x := rfl
@[simp] theorem toNumber_ofInt (n : Int) : (Value.ofInt n : Value R E).toNumber = n := rfl
@[simp] theorem toInt_ofInt (n : Int) : (Value.ofInt n : Value R E).toInt = n := floor_cast n
@[simp] theorem ofInt_inj {m n : Int} : (Value.ofInt m : Value R E) = .ofInt n ↔ m = n := by simp [Value.ofInt]

theorem hasSort_bool : x.HasSort I.domain .bool ↔ IsTruth x := ⟨by rintro ⟨p, rfl⟩; rfl, fun h => ⟨_, h⟩⟩
theorem hasSort_real : x.HasSort I.domain .real ↔ IsNumber x := by cases x <;> simp [Value.HasSort, IsNumber]

theorem hasSort_int : x.HasSort I.domain .int ↔ IsInteger x :=
  ⟨by rintro ⟨n, rfl⟩; simp [IsInteger], fun h => ⟨_, h⟩⟩

theorem IsInteger.toNumber (h : IsInteger x) : x.toNumber = x.toInt := by rw [h]; simp
theorem IsInteger.isNumber (h : IsInteger x) : IsNumber x := by rw [h]; rfl

theorem isNumber_of_sort {sort : Srt} (h : x.HasSort I.domain sort) (numeric : sort.isNumeric) : IsNumber x := by
  cases sort <;> simp [Srt.isNumeric] at numeric
  · exact (hasSort_int.1 h).isNumber
  · exact hasSort_real.1 h

theorem IsNumber.eq_iff (hx : IsNumber x) (hy : IsNumber y) : x = y ↔ x.toNumber = y.toNumber := by
  rw [hx, hy]; simp

omit [Reals R] in
theorem IsTruth.eq_iff (hx : IsTruth x) (hy : IsTruth y) : x = y ↔ (x.isTrue ↔ y.isTrue) := by rw [hx, hy]; simp

abbrev Sorted (I : Interpretation R E) (values : List (Value R E)) (sorts : List Srt) : Prop :=
  Paired (fun value sort => value.HasSort I.domain sort) values sorts

theorem Sorted.of_common {sort : Srt} (h : Sorted I values sorts) (common : Srt.common sorts = some sort) :
    ∀ x ∈ values, x.HasSort I.domain sort := by
  intro x member
  obtain ⟨own, isThere, has⟩ := h.left x member
  unfold Srt.common at common
  have := isNumber_of_sort has
  have := hasSort_real (I := I) (x := x)
  grind

/-- What well-sortedness says of the arguments of an operator, and of the sort of its result. -/
def Operands (I : Interpretation R E) (operator : Operator) (values : List (Value R E)) (sort : Srt) : Prop :=
  match operator with
  | .true | .false | .equal | .distinct => sort = .bool
  | .not | .and | .or | .implies | .xor => sort = .bool ∧ ∀ x ∈ values, IsTruth x
  | .ite => ∃ c a b, values = [c, a, b] ∧ IsTruth c ∧ a.HasSort I.domain sort ∧ b.HasSort I.domain sort
  | .numeral _ => sort = .int
  | .decimal _ => sort = .real
  | .plus | .minus | .times | .abs => sort.isNumeric ∧ values ≠ [] ∧ ∀ x ∈ values, x.HasSort I.domain sort
  | .divide | .toReal => sort = .real ∧ values ≠ [] ∧ ∀ x ∈ values, IsNumber x
  | .div | .mod => sort = .int ∧ values ≠ [] ∧ ∀ x ∈ values, IsInteger x
  | .le | .lt | .ge | .gt | .isInt => sort = .bool ∧ ∀ x ∈ values, IsNumber x
  | .toInt => sort = .int ∧ ∀ x ∈ values, IsNumber x
  | .divisible _ => sort = .bool ∧ ∀ x ∈ values, IsInteger x

theorem Sorted.operands {operator : Operator} {sort : Srt} (h : Sorted I values sorts)
    (result : operator.result sorts = some sort) : Operands I operator values sort := by
  have truths : sorts.all (· matches .bool) → ∀ x ∈ values, IsTruth x := fun all x member => by
    obtain ⟨own, isThere, has⟩ := h.left x member
    have := List.all_eq_true.1 all own isThere
    split at this <;> simp_all [hasSort_bool]
  have integers : sorts.all (· matches .int) → ∀ x ∈ values, IsInteger x := fun all x member => by
    obtain ⟨own, isThere, has⟩ := h.left x member
    have := List.all_eq_true.1 all own isThere
    split at this <;> simp_all [hasSort_int]
  have numbers : sorts.all Srt.isNumeric → ∀ x ∈ values, IsNumber x := fun all x member => by
    obtain ⟨own, isThere, has⟩ := h.left x member
    exact isNumber_of_sort has (List.all_eq_true.1 all own isThere)
  have common := @h.of_common
  have nonempty : sorts ≠ [] → values ≠ [] := by rintro _ rfl; simp_all
  have : Srt.common [] = none := rfl
  unfold Operator.result at result
  split at result
  case h_10 =>
    obtain _ | ⟨hc, rest⟩ := h
    have both := Sorted.of_common rest result
    obtain _ | ⟨_, _ | ⟨_, _ | _⟩⟩ := rest
    exact ⟨_, _, _, rfl, hasSort_bool.1 hc, by simpa using both⟩
  all_goals simp only [Operands, Option.ite_none_right_eq_some, Option.some.injEq, Option.filter_eq_some_iff]
    at result ⊢
  all_goals grind

theorem foldl_invariant {α β : Type} {P : β → Prop} {f : β → α → β} {list : List α} {start : β} (base : P start)
    (step : ∀ b, P b → ∀ a ∈ list, P (f b a)) : P (list.foldl f start) := List.foldlRecOn list f base step

/-- The integers are closed under what a numeric operator does. -/
theorem numeric_result {sort : Srt} (numeric : sort.isNumeric) (all : ∀ x ∈ values, x.HasSort I.domain sort)
    {result : R}
    (closed : (∀ x ∈ values.map Value.toNumber, ∃ n : Int, x = n) → ∃ n : Int, result = n) :
    (Value.number result : Value R E).HasSort I.domain sort := by
  cases sort <;> simp [Srt.isNumeric] at numeric
  · obtain ⟨n, rfl⟩ := closed (by simpa using fun x member => ⟨_, (hasSort_int.1 (all x member)).toNumber⟩)
    exact ⟨n, rfl⟩
  · exact ⟨_, rfl⟩

theorem fold_integer {f : R → R → R} (g : Int → Int → Int) (agrees : ∀ m n, (g m n : R) = f m n) {list : List R}
    {start : R}
    (base : ∃ n : Int, start = n) (all : ∀ x ∈ list, ∃ n : Int, x = n) : ∃ n : Int, list.foldl f start = n :=
  foldl_invariant (P := fun x : R => ∃ n : Int, x = n) base fun _ ⟨m, hm⟩ x member =>
    let ⟨n, hn⟩ := all x member; ⟨g m n, by rw [agrees, hm, hn]⟩

theorem Sorted.apply {operator : Operator} {sort : Srt} (h : Sorted I values sorts)
    (result : operator.result sorts = some sort) : (operator.apply I values).HasSort I.domain sort := by
  have operands := h.operands result
  unfold Operator.apply
  split <;> (try simp only [Operands] at operands)
  case h_7 =>
    rw [operands.1, hasSort_bool]
    exact foldl_invariant (operands.2 _ (by simp)) fun _ _ _ _ => rfl
  case h_10 => grind
  case h_13 | h_20 =>
    refine numeric_result operands.1 operands.2.2 fun all => ?_
    obtain ⟨n, hn⟩ := all _ (List.mem_cons_self ..)
    have := Ring.intCast_neg (α := R) n
    try (split; exact ⟨n, hn⟩)
    exact ⟨-n, by rw [this, hn]⟩
  case h_14 =>
    exact numeric_result operands.1 operands.2.2 fun all =>
      fold_integer (· - ·) Ring.intCast_sub (all _ (by simp)) fun x member => all x (List.mem_of_mem_tail member)
  case h_15 =>
    exact numeric_result operands.1 operands.2.2 (fold_integer (· + ·) Ring.intCast_add ⟨0, Ring.intCast_zero.symm⟩)
  case h_16 =>
    exact numeric_result operands.1 operands.2.2 (fold_integer (· * ·) Ring.intCast_mul ⟨1, Ring.intCast_one.symm⟩)
  case h_25 => rw [operands.1, hasSort_real]; exact operands.2.2 _ (by simp)
  case h_29 =>
    exfalso
    unfold Operator.result at result
    split at result <;> (try cases result) <;> rcases h with _ | ⟨_, _ | ⟨_, _ | ⟨_, _ | _⟩⟩⟩ <;> simp_all [Srt.common]
  all_goals first | (rw [operands]; exact ⟨_, rfl⟩) | (rw [operands.1]; exact ⟨_, rfl⟩)

end Proofs
