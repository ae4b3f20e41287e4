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

theorem justify_sound {clause hints groups number} (satisfiable : Satisfiable clauses) (tidy : Tidy facts)
    (h : justify clauses facts clause hints groups = some after) : Tidy after ∧
      Satisfiable (clauses.insert number clause) := by
  obtain ⟨holds, truth, satisfies⟩ := satisfiable
  have kept (one : ∃ l ∈ clause, holds l) : Satisfiable (clauses.insert number clause) :=
    ⟨holds, truth, by unfold Satisfies at *; grind⟩
  have follow := propagate_follow (clause := clause) (hints := hints) truth satisfies tidy
  unfold justify at h
  dsimp only at h
  repeat' split at h
  any_goals contradiction
  · cases h; exact ⟨follow.tidy, kept (Classical.not_not.1 (follow.refuted ‹_›))⟩
  next pivot first isVariable =>
  have ⟨tidy, resolvents⟩ := refuteResolvents_sound truth satisfies follow.tidy h
  refine ⟨tidy, Classical.byCases kept fun denied => ?_⟩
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
  · obtain ⟨l, member, one⟩ := resolvents (k, other) (by simpa using found) has
    simp only [Array.mem_append, Array.mem_filter, decide_eq_true_eq] at member
    grind
  · have := satisfies k other found; grind

theorem replay_sound {bytes isBinary place last isRefuted fuel} (tidy : Tidy facts) (satisfiable : Satisfiable clauses)
    (h : replay bytes isBinary place last clauses facts isRefuted fuel = .ok ()) : isRefuted := by
  fun_induction replay <;> try contradiction
  · rfl
  · rename_i ih
    refine ih tidy (array_foldl_invariant satisfiable fun _ ⟨holds, truth, satisfies⟩ _ _ => ⟨holds, truth, ?_⟩) h
    unfold Satisfies at *; grind
  · rename_i number clause _ _ _ _ _ _ _ justified ih
    have ⟨tidy, satisfiable⟩ := justify_sound (number := number) satisfiable tidy justified
    have refuted := ih tidy satisfiable h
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
  obtain ⟨clause, member, empty⟩ := List.any_eq_true.1 (replay_sound .empty satisfiable h)
  have := all clause member; simp_all

end Proofs.Lrat
