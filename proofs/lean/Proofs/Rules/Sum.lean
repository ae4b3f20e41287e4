import Program.Rules.Sum
import Proofs.Numbers

/-! # The operations on a sum keep its value -/
namespace Proofs
open Spec Program

variable {R κ : Type} [Reals R] (f : κ → R)

/-- `f` gives the keys their values. -/
def total : List (κ × Rat) → R
  | [] => 0
  | entry :: rest => ofRat entry.2 * f entry.1 + total rest

def worth : Program.Sum κ → R
  | .empty => 0
  | .node key coefficient left right => ofRat coefficient * f key + worth left + worth right

theorem ofRat_of_num {q : Rat} (h : q.num = 0) : (ofRat q : R) = 0 := by simpa using h

theorem total_scaled (factor : Rat) (entries : List (κ × Rat)) :
    total f (entries.map fun entry => (entry.1, factor * entry.2)) = ofRat factor * total f entries := by
  induction entries <;> simp [total, *] <;> grind

variable [LT κ] [DecidableLT κ]

@[simp] theorem worth_merge (a b : Program.Sum κ) : worth f (a.merge b) = worth f a + worth f b := by
  fun_induction Sum.merge <;> grind [worth]

variable [DecidableEq κ]

@[simp] theorem worth_insert (sum : Program.Sum κ) (key coefficient) :
    worth f (sum.insert key coefficient) = worth f sum + ofRat coefficient * f key := by
  fun_induction Sum.insert <;> simp [worth, *] <;> grind

theorem worth_gather {key coefficient fuel all rest} {sum : Program.Sum κ}
    (h : Sum.gather key coefficient sum fuel = (all, rest)) :
    ofRat all * f key + worth f rest = ofRat coefficient * f key + worth f sum := by
  fun_induction Sum.gather
  case case2 ih => rw [ih h]; simp [worth]; grind
  all_goals cases h; rfl

theorem total_entries {sum : Program.Sum κ} {done fuel entries} (h : sum.entries done fuel = some entries) :
    total f entries = worth f sum + total f done := by
  fun_induction Sum.entries with
  | case1 => cases h
  | case2 => cases h; grind [worth]
  | case3 _ _ _ _ _ _ all _ gathered ih =>
    have := worth_gather f gathered
    have := ofRat_of_num (R := R) (q := all)
    rw [worth_merge] at *
    rw [ih h]; grind [worth, total]

@[simp] theorem worth_addScaled (sum : Program.Sum κ) (factor entries) :
    worth f (sum.addScaled factor entries) = worth f sum + ofRat factor * total f entries := by
  unfold Sum.addScaled
  induction entries generalizing sum with
  | nil => grind [total]
  | cons _ _ ih => rw [List.foldl_cons, ih]; simp [total]; grind

theorem worth_of_cancels {sum : Program.Sum κ} (h : sum.cancels) : worth f sum = 0 := by
  unfold Sum.cancels at h
  split at h <;> try contradiction
  next none => have := total_entries f none; grind [total]

end Proofs
