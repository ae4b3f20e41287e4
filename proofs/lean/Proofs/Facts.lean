import Program.Facts
import Proofs.World

/-! # Unit propagation keeps the facts true -/
namespace Proofs
open Program

/-- `grind` knows `getElem?` better than `getD`. -/
macro "grind_arrays" : tactic => `(tactic| (simp only [Array.getD_eq_getD_getElem?] at *; grind))

theorem has_iff {marks : Marks} {l} : marks.has l ↔ marks.bytes.data[l]?.getD 0 ≠ 0 := by
  unfold Marks.has
  have : marks.bytes.size = marks.bytes.data.size := rfl
  simp only [ByteArray.getElem_eq_getElem_data]; grind

theorem padded_get {bytes count} {l : Nat} : (Marks.padded bytes count).data[l]?.getD 0 = bytes.data[l]?.getD 0 := by
  induction count generalizing bytes with
  | zero => rfl
  | succ count ih => rw [Marks.padded, ih, ByteArray.data_push]; grind

theorem data_set (bytes : ByteArray) (i value) : (bytes.set! i value).data = bytes.data.setIfInBounds i value := rfl

theorem has_insert {marks : Marks} {k l} (h : (marks.insert k).has l) : l = k ∨ marks.has l := by
  simp only [has_iff, Marks.insert, data_set] at *
  have := @padded_get marks.bytes (k + 64 - marks.bytes.size) l
  grind

theorem has_erase {marks : Marks} {k l} (h : (marks.erase k).has l) : l ≠ k ∧ marks.has l := by
  simp only [has_iff, Marks.erase, data_set] at *
  grind

theorem array_foldl_invariant {α β : Type} {P : β → Prop} {f : β → α → β} {array : Array α} {start : β} (base : P start)
    (step : ∀ b, P b → ∀ a ∈ array, P (f b a)) : P (array.foldl f start) := by
  rw [← Array.foldl_toList]
  exact foldl_invariant base fun b h a member => step b h a (by simpa using member)

/-- The trail has all that is marked, so that the next step can clear it. -/
def Tidy (facts : Facts) : Prop := ∀ l, facts.marks.has l → l = trueLiteral ∨ l ∈ facts.trail

theorem Tidy.empty : Tidy {} := by simp [Tidy, Marks.has]

/-- An assignment to the literals. -/
structure Truth (holds : Literal → Prop) : Prop where
  true : holds trueLiteral
  negate : ∀ l, holds (negate l) ↔ ¬holds l

theorem Truth.false {holds} (truth : Truth holds) : ¬holds falseLiteral :=
  fun h => (truth.negate trueLiteral).1 h truth.true

theorem World.truth {R E} [Spec.Reals R] (w : World R E) : Truth w.Holds :=
  ⟨World.holds_true, fun _ => World.holds_negate⟩

/-- The facts are tidy. And given `premise`, they hold, and so are not contradictory. -/
structure Follow (holds : Literal → Prop) (premise : Prop) (facts : Facts) : Prop where
  truth : Truth holds
  tidy : Tidy facts
  consistent : premise → facts.isContradictory = false
  trail : premise → ∀ l ∈ facts.trail, holds l

namespace Follow
variable {holds : Literal → Prop} {premise : Prop} {facts : Facts} {a b c l : Literal}

theorem weaken {stronger : Prop} (h : Follow holds premise facts) (f : stronger → premise) :
    Follow holds stronger facts :=
  ⟨h.truth, h.tidy, h.consistent ∘ f, h.trail ∘ f⟩

theorem marked (h : Follow holds premise facts) (given : premise) (has : facts.marks.has l) : holds l :=
  (h.tidy l has).elim (· ▸ h.truth.true) (h.trail given l)

theorem add (h : Follow holds premise facts) (follows : premise → holds l) : Follow holds premise (facts.add l) := by
  refine ⟨h.truth, fun k has => ?_, fun given => ?_, fun given k => ?_⟩
  · have := has_insert has; have := h.tidy k
    simp only [Facts.add]; grind
  · have := h.consistent given; have := h.marked (l := negate l) given; have := h.truth.negate l
    simp only [Facts.add]; grind
  · have := h.trail given k
    simp only [Facts.add]; grind

theorem learn (h : Follow holds premise facts) (follows : premise → holds l) :
    Follow holds premise (facts.learn l) := by
  unfold Facts.learn; split
  · exact h
  · exact h.add follows

theorem either (h : Follow holds premise facts) (given : premise) (one : holds a ∨ holds b) :
    holds (Facts.either facts.marks a b) := by
  have := h.marked (l := negate b) given; have := h.truth.negate b; have := h.truth.false; have := h.truth.true
  unfold Facts.either; grind

theorem offer {rest : Array Literal} {first} (h : Follow holds premise facts)
    (valid : premise → holds first ∨ ∃ l ∈ rest, holds l) : Follow holds premise (facts.offer rest first) := by
  refine h.learn fun given => ?_
  have scan (list : List Literal) : ∀ unit, (holds unit ∨ ∃ l ∈ list, holds l) →
    holds (list.foldl (Facts.either facts.marks) unit) := by
    induction list with
    | nil => simp
    | cons l list ih => intro unit one; have := h.either (a := unit) (b := l) given; apply ih; grind
  rw [← Array.foldl_toList]
  exact scan _ _ ((valid given).imp (fun one => h.either given (.inr one)) (by simp))

theorem offerShort (h : Follow holds premise facts) (valid : holds a ∨ holds b ∨ holds c) :
    Follow holds premise (facts.offerShort a b c) :=
  h.learn fun given => h.either given <| (or_assoc.2 valid).imp_left fun one =>
    h.either given <| one.imp_left fun first => h.either given (.inr first)

theorem deny (truth : Truth holds) (tidy : Tidy facts) (clause : Array Literal) :
    Follow holds (¬∃ l ∈ clause, holds l) (facts.deny clause) := by
  have erased (list : List Literal) l : ∀ marks : Marks, (list.foldl Marks.erase marks).has l → l ∉ list ∧
    marks.has l := by
    induction list with
    | nil => simp
    | cons k list ih => intro marks has; have ⟨_, has⟩ := ih _ has; have := has_erase has; grind
  refine array_foldl_invariant ⟨truth, fun l has => .inl ?_, fun _ => rfl, by simp⟩ fun _ h l member =>
    h.add fun denied => (truth.negate l).2 fun holds => denied ⟨l, member, holds⟩
  rw [← Array.foldl_toList] at has
  refine (has_insert has).elim id fun has => ?_
  have ⟨outside, has⟩ := erased _ _ _ has
  exact (tidy l has).resolve_right (by simpa using outside)

theorem refuted (h : Follow holds premise facts) (contradictory : facts.isContradictory) : ¬premise :=
  fun given => by simp [h.consistent given] at contradictory

end Follow
end Proofs
