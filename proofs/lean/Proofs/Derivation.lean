import Program.Segment
import Proofs.Assertions
import Proofs.Rules.Axioms
import Proofs.Rules.Congruence
import Proofs.Rules.Farkas

/-! # Every stored clause follows from the assertions that it rests on -/
namespace Proofs
open Spec Program

variable {R E : Type} [Reals R] {w : World R E} {assertions : Assertions} {derivation : Derivation}
    {numbering : Numbering}

def Remembers (w : World R E) (memory : Memory) : Prop := Listed memory.classes ∧ Farkas.Cached w memory.inequalities

/-- A new rule needs one case here. -/
theorem refute_post {premise rule parameters facts memory} (h : Follow w.Holds premise facts)
    (remembers : Remembers w memory) :
    Post w (Rule.refute rule parameters facts memory) fun result =>
      ¬premise ∧ Tidy result.1 ∧ Remembers w result.2 := by
  unfold Rule.refute; run [Axiom.clauses_post]
  · next fits _ isOk =>
    have ⟨listed, refuted⟩ := Congruence.refute_sound fits remembers.1 isOk
    exact ⟨refuted ∘ h.trail, h.tidy, listed, remembers.2⟩
  · next fits _ isOk =>
    have ⟨cached, refuted⟩ := Farkas.refute_sound fits remembers.2 isOk
    exact ⟨fun given => refuted (h.trail given) (by simp [Farkas.Below, worth]), h.tidy, remembers.1, cached⟩
  · next clauses hold contradictory =>
    have h := foldl_invariant (P := Follow w.Holds premise) (f := fun facts clause =>
      facts.offer clause.toArray) (list := clauses) h
      fun _ h clause member => h.offer fun _ => .inr (by simpa using hold clause member)
    exact ⟨h.refuted contradictory, h.tidy, remembers⟩

structure Derives (w : World R E) (assertions : Assertions) (derivation : Derivation) : Prop where
  clauses : ClausesFollow w assertions derivation.clauses
  facts : Tidy derivation.facts
  memory : Remembers w derivation.memory

namespace Derives

theorem start {clauses} (h : ClausesFollow w assertions clauses) : Derives w assertions { clauses } :=
  ⟨h, .empty, by simp [Listed], by simp [Farkas.Cached]⟩

theorem empty : Derives w assertions {} := start (by simpa [ClausesFollow] using .absent)

theorem derive {number clause hints rule} (h : Derives w assertions derivation) (started : 0 < assertions.active.size) :
    Post w (derivation.derive assertions numbering number clause hints rule) (Derives w assertions) := by
  refine .bind (.ofExcept fun ⟨literals, scope⟩ _ =>
    .bind (.consult fun _ fits ⟨facts, restsOn⟩ followed => ?_))
  have ⟨follow, known⟩ :=
    followHints_follow fits h.clauses ((Follow.deny w.truth h.facts literals).weaken And.left) started followed
  have follows (refuted : ¬((¬∃ l ∈ literals, w.Holds l) ∧ Assumed w assertions restsOn)) :
      ClauseFollows w assertions ⟨literals, restsOn, scope⟩ :=
    Classical.or_iff_not_imp_left.2 fun denied => ⟨known, fun assumed => refuted ⟨denied, assumed.2⟩⟩
  run [refute_post follow h.memory]
  · exact ⟨h.clauses.store ‹_› (follows (follow.refuted ‹_›)), follow.tidy, h.memory⟩
  · next refuted _ stored => exact ⟨h.clauses.store stored (follows refuted.1), refuted.2.1, refuted.2.2⟩

theorem assume {number signed} (h : Derives w assertions derivation) :
    Post w (derivation.assume assertions numbering number signed) (Derives w assertions) := by
  unfold Derivation.assume; run
  next found _ stored =>
  have active := find_active found
  refine ⟨h.clauses.store stored (Classical.or_iff_not_imp_left.2 fun denied => ⟨by grind, fun assumed => denied ?_⟩),
    h.facts, h.memory⟩
  simpa using assumed.2 _ (Nat.le_refl _) _ active

theorem delete {numbers} (h : Derives w assertions derivation) : Derives w assertions (derivation.delete numbers) :=
  ⟨array_foldl_invariant h.clauses fun _ h _ _ => h.set .absent, h.facts, h.memory⟩

theorem forget {after} (h : Derives w assertions derivation) : Derives w after derivation.forget :=
  ⟨fun _ member => (Array.mem_replicate.1 member).2 ▸ .absent, h.facts, h.memory⟩

theorem liveClause {number} (h : Derives w assertions derivation) :
    Post w (derivation.liveClause assertions numbering number) fun clause =>
      (∀ serial, Assumed w assertions serial) → ∃ l ∈ clause, w.Holds l := by
  unfold Derivation.liveClause; run
  exact fun assumed => h.clauses.live ‹_› (assumed _)

theorem segment {term allows certificate fuel} (h : Derives w assertions derivation)
    (started : 0 < assertions.active.size) :
    Post w (segment term allows assertions certificate numbering derivation fuel)
      (Derives w assertions ·.2.derivation) := by
  induction fuel generalizing certificate numbering derivation with
  | zero => exact .refuse
  | succ fuel ih =>
    unfold Program.segment
    refine .bind (.ofExcept fun ⟨step, _⟩ _ => ?_)
    dsimp only; split
    · exact .bind (.demand fun _ => .bind (.within ((h.derive started).mono fun _ => ih)))
    · exact ih h.delete
    · exact .bind (Post.any.mono fun _ _ => ih h)
    · exact .bind (.within (h.assume.mono fun _ => ih))
    · exact .pure h

end Derives
end Proofs
