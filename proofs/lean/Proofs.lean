import Proofs.Dimacs.Outcome

/-!
# The theorems

They are about `Program.check`, which `main` calls on the bytes of its two files, and are stated in the words of `Spec`.
-/
open Spec Program

theorem Proofs.check_sound (input certificate : ByteArray) : Sound (check input certificate) (queries input) := by
  unfold check queries
  split
  · split
    next isRead => rw [isRead]; exact Dimacs.checkDimacs_sound isRead
    next => exact .refused
  · exact checkScript_sound ..

theorem Proofs.verdict_right {input certificate : ByteArray} {i : Nat} {verdict}
    (h : (check input certificate).verdicts[i]? = some verdict) : ∃ query, (queries input)[i]? = some query ∧
      Right verdict query := by
  obtain ⟨answered, rest, same, paired, -⟩ := check_sound input certificate
  rw [same]; clear same
  generalize (check input certificate).verdicts = verdicts at h paired
  induction paired generalizing i with
  | nil => cases h
  | cons first _ ih => cases i <;> simp_all

/-- If the verdict on query `i` is `unsat`, the input has that query, and no interpretation satisfies it. -/
theorem unsat_is_right (input certificate : ByteArray) (i : Nat) :
    (check input certificate).verdicts[i]? = some .unsat →
      ∃ query, (queries input)[i]? = some (some query) ∧ query.Unsat := fun h =>
  let ⟨_, found, query, same, unsat, _⟩ := Proofs.verdict_right h
  ⟨query, same ▸ found, unsat rfl⟩

/-- If it is `sat`, some interpretation does. -/
theorem sat_is_right (input certificate : ByteArray) (i : Nat) :
    (check input certificate).verdicts[i]? = some .sat →
      ∃ query, (queries input)[i]? = some (some query) ∧ query.Sat := fun h =>
  let ⟨_, found, query, same, _, sat⟩ := Proofs.verdict_right h
  ⟨query, same ▸ found, sat rfl⟩

/-- Without a refusal, the specification reads the whole input, and each query has a verdict, if only `unverified`. -/
theorem nothing_is_skipped (input certificate : ByteArray) :
    (check input certificate).refusal = none →
      (check input certificate).verdicts.length = (queries input).length ∧ none ∉ queries input := by
  intro h
  obtain ⟨answered, rest, same, paired, whole⟩ := Proofs.check_sound input certificate
  rw [same, whole h, List.append_nil]
  exact ⟨paired.length_eq, fun member => let ⟨_, _, _, absurd, _⟩ := paired.right _ member; nomatch absurd⟩

/-! The two claims are not vacuous: they exclude each other, and each is true of some query. -/

theorem sat_excludes_unsat (query : Query) : query.Sat → ¬query.Unsat := by
  cases query
  · exact fun ⟨E, I, holds⟩ unsat => unsat Rat E I holds
  · exact fun sat unsat => unsat sat

theorem nothing_is_sat : (Query.script []).Sat := ⟨_, Proofs.interpretationOf {}, nofun⟩

theorem false_is_unsat : (Query.script [⟨[], .operator .false []⟩]).Unsat := fun _ _ _ _ all => by
  simpa [Formula.Holds, Term.value, Operator.apply] using all _ (List.mem_singleton_self _)
