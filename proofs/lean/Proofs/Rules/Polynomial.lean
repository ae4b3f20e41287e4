import Program.Rules.Polynomial
import Proofs.Rules.Linear

/-! # A polynomial has the value of its term -/
namespace Proofs.Polynomial
open Spec Program Program.Polynomial

variable {R E : Type} [Reals R] {w : World R E}

def monomial (w : World R E) : List Literal → R
  | [] => 1
  | factor :: rest => w.number factor * monomial w rest

abbrev value (w : World R E) (p : Polynomial) : R := total (monomial w) p

theorem monomial_merge (a b : List Literal) : monomial w (a.merge b) = monomial w a * monomial w b := by
  fun_induction List.merge <;> grind [monomial]

theorem ofSum_post {sum} : Post w (ofSum sum) (value w · = worth (monomial w) sum) := by
  unfold ofSum; run
  have := total_entries (monomial w) ‹_›
  grind [total]

theorem times_post {p q} : Post w (times p q) (value w · = value w p * value w q) := by
  have row (m : List Literal) : value w (q.map fun other => (m.merge other.1, other.2)) = monomial w m * value w q := by
    induction q <;> grind [total, monomial_merge]
  unfold times; run
  refine ofSum_post.mono fun _ same => same.trans ?_
  suffices ∀ sum, worth (monomial w) (List.foldl _ sum p) = worth (monomial w) sum + value w p * value w q from
    (this .empty).trans (by grind [worth])
  clear same ‹¬_ > _›
  induction p with
  | nil => grind [total]
  | cons entry _ ih => intro sum; have := row entry.1; rw [List.foldl_cons, ih, worth_addScaled]; grind [total]

theorem combine_worth {parts : List (Literal × Rat)} {ps sum}
    (h : Paired (fun l p => value w p = w.number l) (parts.map (·.1)) ps) :
    worth (monomial w) (combine sum parts ps) = worth (monomial w) sum + total w.number parts := by
  induction parts generalizing ps sum with
  | nil => grind [combine, total]
  | cons part parts ih =>
    obtain _ | ⟨first, rest⟩ := h
    rw [combine, ih rest, worth_addScaled]; grind [total]

def Cached (w : World R E) (cache : Cache) : Prop := ∀ l p, cache[l]? = some p → value w p = w.number l

theorem Cached.empty : Cached w {} := by simp [Cached]

theorem of_post {fuel term cache} (cached : Cached w cache) :
    Post w (of fuel term cache) fun result => value w result.1 = w.number term ∧ Cached w result.2 := by
  induction fuel generalizing term cache with
  | zero => exact .refuse
  | succ fuel ih =>
    have all {list} :=
      mapWith_post (relation := fun l p => value w p = w.number l) (list := list) (fun _ _ => ih) cached
    have finish {p cache} (cached : Cached w cache) (h : value w p = w.number term) :
        value w p = w.number term ∧ Cached w (cache.insert term p) := ⟨h, by unfold Cached at *; grind⟩
    have product {ps} :=
      fold_post (w := w) (action := times) (value w · = ·) (· * value w ·) (list := ps) (state := [([], 1)]) (x := 1)
      (fun _ _ _ _ same => same ▸ times_post) (by simp [total, monomial]; grind)
    unfold of; run [nodeOf_post, all, ofSum_post, product]
    · exact ⟨cached _ _ ‹_›, cached⟩
    · next fits _ _ _ _ opened _ parts _ same =>
      refine finish parts.2 ?_
      rw [same, combine_worth parts.1, openLinear_sound fits opened]; simp [worth, monomial]; grind
    · next described _ _ _ _ _ head _ factors _ same =>
      refine finish factors.2 ?_
      rw [same, described.toNumber head, ← List.foldl_map, factors.1.map_eq, ← numbers_eq]; rfl
    · exact finish cached (by simp [total, monomial]; grind)

end Proofs.Polynomial
