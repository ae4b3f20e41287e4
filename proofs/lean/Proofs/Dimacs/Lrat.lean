import Program.Dimacs.Lrat
import Proofs.Facts

/-! # Each step of LRAT keeps satisfiability -/
namespace Proofs.Lrat
open Program Program.Lrat Spec.Dimacs

def Satisfies (holds : Literal → Prop) (clauses : Clauses) : Prop :=
  ∀ (number : Nat) clause, clauses[number]? = some clause → ∃ l ∈ clause, holds l

def Satisfiable (clauses : Clauses) : Prop := ∃ holds, Truth holds ∧ Satisfies holds clauses

variable {holds : Literal → Prop} {clauses : Clauses} {facts after : Facts}

theorem propagate_follow {clause hints} (truth : Truth holds) (satisfies : Satisfies holds clauses)
    (tidy : Tidy facts) :
    Follow holds (¬∃ l ∈ clause, holds l) (propagate clauses facts clause hints) :=
  array_foldl_invariant (Follow.deny truth tidy clause) fun _ h hint _ => by
    unfold offerHint; split
    · exact h.offer fun _ => .inr (satisfies _ _ ‹_›)
    · exact h

theorem refuteResolvents_sound {clause pivot hints groups others} (truth : Truth holds)
    (satisfies : Satisfies holds clauses)
    (tidy : Tidy facts) (h : refuteResolvents clauses clause pivot hints groups facts others = some after) :
    Tidy after ∧ ∀ other ∈ others, negate pivot ∈ other.2 → ∃ l ∈ clause ++ other.2.filter (· ≠ negate pivot),
      holds l := by
  fun_induction refuteResolvents with
  | case1 => cases h; exact ⟨tidy, nofun⟩
  | case2 _ _ _ _ without ih => exact (ih tidy h).imp_right fun rest => List.forall_mem_cons.2 ⟨by simp_all, rest⟩
  | case3 _ _ _ _ _ facts contradictory ih =>
    have follow : Follow _ _ facts := propagate_follow truth satisfies tidy
    exact (ih follow.tidy h).imp_right fun rest =>
      List.forall_mem_cons.2 ⟨fun _ => Classical.not_not.1 (follow.refuted contradictory), rest⟩
  | case4 => cases h

/-- The index misses no occurrence. -/
def Covers (occurrences : Occurrences) (clauses : Clauses) : Prop :=
  ∀ (number : Nat) clause, clauses[number]? = some clause →
    number ∈ occurrences.pending ∨ ∀ l ∈ clause, number ∈ occurrences.numbers.getD l []

theorem Covers.update {occurrences} (h : Covers occurrences clauses) (number : Nat) (clause)
    (found : clauses[number]? = some clause) : ∀ l ∈ clause,
      number ∈ (occurrences.update clauses).numbers.getD l [] := by
  intro l member
  have inner (k) (list : List Literal) : ∀ numbers : Std.HashMap Literal (List Nat),
      number ∈ numbers.getD l [] ∨ k = number ∧ l ∈ list → number ∈ (list.foldl (listUnder k) numbers).getD l [] := by
    induction list with
    | nil => simp
    | cons _ _ ih => exact fun _ _ => ih _ (by unfold listUnder; grind)
  have listed := (h number clause found).imp_right (· l member)
  obtain ⟨numbers, pending⟩ := occurrences
  clear h
  induction pending generalizing numbers with
  | nil => simpa [Occurrences.update] using listed
  | cons k _ ih =>
    have := inner k (clauses.getD k #[]).toList numbers
    have : clauses.getD number #[] = clause := by simp [Std.HashMap.getD_eq_getD_getElem?, found]
    exact ih _ (by grind)

theorem justify_sound {occurrences clause hints groups number result} (satisfiable : Satisfiable clauses)
    (covers : Covers occurrences clauses) (tidy : Tidy facts)
    (h : justify clauses occurrences facts clause hints groups = some result) :
    Tidy result.1 ∧ Covers result.2 clauses ∧ Satisfiable (clauses.insert number clause) := by
  obtain ⟨holds, truth, satisfies⟩ := satisfiable
  have kept (one : ∃ l ∈ clause, holds l) : Satisfiable (clauses.insert number clause) :=
    ⟨holds, truth, by unfold Satisfies at *; grind⟩
  have follow := propagate_follow (clause := clause) (hints := hints) truth satisfies tidy
  unfold justify at h
  dsimp only at h
  repeat' split at h
  any_goals contradiction
  · cases h; exact ⟨follow.tidy, covers, kept (Classical.not_not.1 (follow.refuted ‹_›))⟩
  next pivot first isVariable =>
  obtain ⟨_, refuted, rfl⟩ := Option.map_eq_some_iff.1 h
  have ⟨tidy, resolvents⟩ := refuteResolvents_sound truth satisfies follow.tidy refuted
  refine ⟨tidy, fun _ _ found => .inr (covers.update _ _ found), Classical.byCases kept fun denied => ?_⟩
  -- The clause is false, so its first literal is flipped.
  have := negate_mod pivot; have := negate_div pivot
  refine ⟨fun l => l = pivot ∨ (l ≠ negate pivot ∧ holds l),
    ⟨.inr ⟨by simp only [trueLiteral]; omega, truth.true⟩, fun l => ?_⟩, fun k other found => ?_⟩
  · have := truth.negate l; have := negate_negate l; have := negate_negate pivot
    grind
  rw [Std.HashMap.getElem?_insert] at found
  split at found
  · cases found; exact ⟨pivot, Array.mem_of_getElem? first, .inl rfl⟩
  by_cases has : negate pivot ∈ other
  · obtain ⟨l, member, one⟩ := resolvents (k, other)
      (List.mem_filterMap.2 ⟨k, covers.update k other found _ has, by simp [found]⟩) has
    simp only [Array.mem_append, Array.mem_filter, decide_eq_true_eq] at member
    grind
  · have := satisfies k other found; grind

theorem replay_sound {bytes isBinary place last occurrences isRefuted fuel} (tidy : Tidy facts)
    (valid : Satisfiable clauses ∧ Covers occurrences clauses)
    (h : replay bytes isBinary place last clauses occurrences facts isRefuted fuel = .ok ()) : isRefuted := by
  fun_induction replay <;> try contradiction
  · rfl
  · rename_i occurrences _ _ _ _ _ _ _ _ _ ih
    refine ih tidy (array_foldl_invariant (P := fun clauses => Satisfiable clauses ∧ Covers occurrences clauses) valid
      fun _ ⟨⟨holds, truth, satisfies⟩, covers⟩ _ _ => ⟨⟨holds, truth, ?_⟩, ?_⟩) h
    · unfold Satisfies at *; grind
    · unfold Covers at *; grind
  · rename_i number clause _ _ _ _ _ _ _ _ justified ih
    have ⟨tidy, covers, satisfiable⟩ := justify_sound (number := number) valid.1 valid.2 tidy justified
    have refuted := ih tidy ⟨satisfiable, by simp only [Covers, Occurrences.note] at covers ⊢; grind⟩ h
    obtain ⟨_, _, satisfies⟩ := satisfiable
    obtain ⟨_, member, _⟩ := satisfies number clause (by simp)
    grind

theorem load_satisfies {list : List Clause} {number} (satisfies : Satisfies holds clauses)
    (all : ∀ clause ∈ list, ∃ literal ∈ clause, holds (Dimacs.encode literal)) : Satisfies holds
      (load clauses number list) := by
  fun_induction load with
  | case1 => exact satisfies
  | case2 _ _ clause _ ih =>
    refine ih (fun k other found => ?_) (List.forall_mem_cons.1 all).2
    rw [Std.HashMap.getElem?_insert] at found
    split at found
    · cases found; simpa using (List.forall_mem_cons.1 all).1
    · exact satisfies k other found

theorem check_sound {formula : Formula} {bytes isBinary start} (h : check formula bytes isBinary start = .ok ())
    (nonzero : ∀ clause ∈ formula.clauses, 0 ∉ clause) : ¬formula.Satisfiable := by
  rintro ⟨assignment, all⟩
  have satisfiable : Satisfiable (load {} 1 formula.clauses) := by
    refine ⟨fun l => (l / 2 = 0 ∨ assignment (l / 2)) ↔ l % 2 = 0, ⟨by simp [trueLiteral], fun l => ?_⟩,
      load_satisfies (by simp [Satisfies]) fun clause member => ?_⟩
    · have := negate_mod l; rw [negate_div]; grind
    · obtain ⟨literal, inClause, one⟩ := all clause member
      have : literal ≠ 0 := by grind
      refine ⟨literal, inClause, ?_⟩
      have : Dimacs.encode literal / 2 = literal.natAbs := by unfold Dimacs.encode; split <;> omega
      rw [this]; unfold LiteralHolds at one; unfold Dimacs.encode; grind
  obtain ⟨clause, member, empty⟩ := List.any_eq_true.1
    (replay_sound .empty ⟨satisfiable, fun _ _ _ => .inl (by grind)⟩ h)
  have := all clause member; simp_all

end Proofs.Lrat
