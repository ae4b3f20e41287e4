import Program.Rules.Hints
import Proofs.Facts

/-! # Hints offer only clauses that hold -/
namespace Proofs
open Spec Program

variable {R E : Type} [Reals R] {w : World R E} {table : Table} {assertions : Assertions} {clauses : Clauses}
    {premise : Prop}

/-- The active assertions up to this serial number hold. -/
def Assumed (w : World R E) (assertions : Assertions) (serial : Nat) : Prop :=
  ∀ earlier ≤ serial, ∀ l, assertions.active.getD earlier 0 = l + 1 → w.Holds l

theorem Assumed.earlier {a b} (h : Assumed w assertions b) (le : a ≤ b) : Assumed w assertions a :=
  fun s _ => h s (by omega)

/-- While what it rests on is active, the clause follows from that. -/
def ClauseFollows (w : World R E) (assertions : Assertions) (clause : Clause) : Prop :=
  (∃ l ∈ clause.literals, w.Holds l) ∨
    clause.restsOn < assertions.active.size ∧
      ¬(assertions.isActive clause.restsOn ∧ Assumed w assertions clause.restsOn)

theorem ClauseFollows.absent : ClauseFollows w assertions .absent :=
  .inl ⟨trueLiteral, by simp [Clause.absent], World.holds_true⟩

def ClausesFollow (w : World R E) (assertions : Assertions) (clauses : Clauses) : Prop :=
  ∀ clause ∈ clauses, ClauseFollows w assertions clause

theorem ClausesFollow.live {numbering} {number : Nat} (h : ClausesFollow w assertions clauses)
    (live : (clauses.getD number .absent).isLive assertions numbering)
    (assumed : Assumed w assertions (clauses.getD number .absent).restsOn) :
    ∃ l ∈ (clauses.getD number .absent).literals, w.Holds l := by
  have follows : ClauseFollows w assertions (clauses.getD number .absent) := by
    unfold Array.getD; split
    · exact h _ (by simp)
    · exact .absent
  simp only [Clause.isLive, Bool.and_eq_true] at live
  exact follows.resolve_right fun h => h.2 ⟨live.2, assumed⟩

theorem ClausesFollow.set {number clause} (h : ClausesFollow w assertions clauses)
    (follows : ClauseFollows w assertions clause) :
    ClausesFollow w assertions (clauses.setIfInBounds number clause) :=
  fun other member => (Array.mem_or_eq_of_mem_setIfInBounds member).elim (h other) (· ▸ follows)

theorem ClausesFollow.push {clause} (h : ClausesFollow w assertions clauses)
    (follows : ClauseFollows w assertions clause) :
    ClausesFollow w assertions (clauses.push clause) :=
  fun other member => (Array.mem_push.1 member).elim (h other) (· ▸ follows)

theorem ClausesFollow.store {number clause after} (h : ClausesFollow w assertions clauses)
    (stored : clauses.store number clause = .ok after) (follows : ClauseFollows w assertions clause) :
    ClausesFollow w assertions after := by
  unfold Clauses.store at stored
  repeat' split at stored
  all_goals cases stored
  · exact h.push follows
  · exact h.set follows

/-- Proves a short clause from the law of its connective alone. -/
macro "propositional " law:term : tactic => `(tactic| (simp only [World.holds_negate, $law:term]; grind only))

theorem offerDefinition_follow {facts t node index} (fits : w.Fits table) (h : Follow w.Holds premise facts)
    (described : w.Describes t node) (even : t % 2 = 0) (connective : isConnective table node index) :
    Follow w.Holds premise (offerDefinition facts t node index) := by
  have value := described.value
  simp only [signed, even, if_true] at value
  unfold offerDefinition
  dsimp only
  split <;> try with_reducible exact h
  all_goals rename_i head; have operands := described.operands head
  all_goals simp only [head, headValue, isConnective, Operands, List.forall_mem_map] at value connective operands
  · have law : w.Holds t ↔ ∃ l ∈ node.arguments, w.Holds l := by
      have same l (member : l ∈ node.arguments) := World.holds_iff (operands.2 l (by simpa))
      rw [World.holds_iff value]; simp; grind
    have one {facts l} (h : Follow w.Holds premise facts) (member : l ∈ node.arguments) :
        Follow w.Holds premise (facts.offerShort t (negate l)) := h.offerShort (by simp; grind)
    split
    · exact (array_foldl_invariant h fun _ h _ => one h).offer fun _ => by simp; grind
    split
    · exact one h (by simp)
    · exact h
  · obtain ⟨_, ⟨arguments⟩, _, _⟩ := node
    obtain ⟨a, b, rfl⟩ : ∃ a b, arguments = [a, b] := by
      rcases arguments with _ | ⟨_, _ | ⟨_, _ | _⟩⟩ <;> simp at connective ⊢
    simp at connective
    have law : w.Holds t ↔ (w.Holds a ↔ w.Holds b) := by
      rw [World.holds_iff value]; simp [Chained, fits.isFormula connective.2.1, fits.isFormula connective.2.2]
    simp only [List.getElem!_toArray, List.getElem!_cons_zero, List.getElem!_cons_succ]
    refine (((h.offerShort ?_).offerShort ?_).offerShort ?_).offerShort ?_ <;> propositional law
  · obtain ⟨_, ⟨arguments⟩, sort, _⟩ := node
    obtain ⟨_, _, _, same, hc, ha, hb⟩ := operands
    simp only [List.map_eq_cons_iff, List.map_eq_nil_iff] at same
    obtain ⟨c, _, rfl, rfl, a, _, rfl, rfl, b, _, rfl, rfl, rfl⟩ := same
    obtain rfl : sort = .bool := by cases sort <;> simp at connective ⊢
    simp only [List.map, Operator.apply] at value
    have condition := World.holds_iff hc
    have law : w.Holds t ↔ (w.Holds c ∧ w.Holds a) ∨ (¬w.Holds c ∧ w.Holds b) := by
      split at value
      · rw [World.holds_iff (value.trans (World.value_of_isTruth (hasSort_bool.1 ha)))]; grind
      · rw [World.holds_iff (value.trans (World.value_of_isTruth (hasSort_bool.1 hb)))]; grind
    simp only [List.getElem!_toArray, List.getElem!_cons_zero, List.getElem!_cons_succ]
    refine (((((h.offerShort ?_).offerShort ?_).offerShort ?_).offerShort ?_).offerShort ?_).offerShort ?_ <;>
      propositional law

theorem lt_of_isActive {serial} (h : assertions.isActive serial) : serial < assertions.active.size := by
  simp only [Assertions.isActive, Array.getD] at h; grind

theorem followHints_follow {numbering hints i facts restsOn result} (fits : w.Fits table)
    (valid : ClausesFollow w assertions clauses)
    (h : Follow w.Holds (premise ∧ Assumed w assertions restsOn) facts) (known : restsOn < assertions.active.size)
    (isOk : followHints table assertions numbering clauses hints i facts restsOn = .ok result) :
    Follow w.Holds (premise ∧ Assumed w assertions result.2) result.1 ∧ result.2 < assertions.active.size := by
  fun_induction followHints with
  | case1 | case4 | case5 => cases isOk
  | case2 => rename_i ih; exact ih h known isOk
  | case6 => rename_i ih; exact ih h known isOk
  | case3 i facts restsOn _ hint _ clause live _ ih =>
    simp only [Bool.not_eq_true', Bool.not_eq_false] at live
    have := lt_of_isActive (Bool.and_eq_true_iff.1 live).2
    exact ih ((h.weaken (.imp_right (·.earlier (by omega)))).offer fun given =>
      .inr (valid.live live (given.2.earlier (Nat.le_max_right ..)))) (by omega) isOk
  | case7 i facts restsOn _ hint _ number t node found connective _ ih =>
    exact ih (offerDefinition_follow fits h (fits.node found) (by omega) (by simpa using connective)) known isOk
  | case8 => cases isOk; exact ⟨h, known⟩

end Proofs
