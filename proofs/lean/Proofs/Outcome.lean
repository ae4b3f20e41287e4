import Spec
import Proofs.Script

/-! # The verdicts on a whole script -/
namespace Proofs
open Spec Program

/-- The query exists, and the verdict is true of it. -/
def Right (verdict : Verdict) (query : Option Query) : Prop :=
  ∃ q, query = some q ∧ (verdict = .unsat → q.Unsat) ∧ (verdict = .sat → q.Sat)

/-- The verdicts are those of the first queries, and without a refusal, of all. -/
def Sound (outcome : Outcome) (queries : List (Option Query)) : Prop :=
  ∃ answered rest, queries = answered ++ rest ∧ Paired Right outcome.verdicts answered ∧
    (outcome.refusal = none → rest = [])

theorem Sound.refused {refusal queries} : Sound ⟨[], some refusal⟩ queries := ⟨[], queries, rfl, .nil, nofun⟩

theorem Sound.finished {refusal} : Sound ⟨[], refusal⟩ [] := ⟨[], [], rfl, .nil, fun _ => rfl⟩

theorem Sound.cons {verdict verdicts refusal query queries} (first : Right verdict query)
    (h : Sound ⟨verdicts, refusal⟩ queries) :
    Sound ⟨verdict :: verdicts, refusal⟩ (query :: queries) :=
  let ⟨answered, rest, same, paired, whole⟩ := h
  ⟨query :: answered, rest, by rw [same]; rfl, .cons first paired, whole⟩

theorem checkCommands_done (text commands) : ∀ checker table done,
    checkCommands text checker table done commands =
      let outcome := checkCommands text checker table [] commands
      ⟨done.reverse ++ outcome.verdicts, outcome.refusal⟩ := by
  induction commands with
  | nil => intros; simp only [checkCommands]; split <;> simp
  | cons _ _ ih =>
    intros; simp only [checkCommands]; split
    · apply ih
    · rw [ih, ih _ _ [_]]; simp
    all_goals simp

theorem checkCommands_sound {text checker table} (commands) (grown : Grows Table.initial.nodes table.nodes)
    (inStep : ∀ (R E : Type) [Reals R] (w : World R E), w.Fits table → InStep w checker) :
    Sound (checkCommands text checker table [] commands) ((checker.state.queries commands).map (·.map .script)) := by
  induction commands generalizing checker table with
  | nil => unfold checkCommands; split <;> exact .finished
  | cons first rest ih =>
    unfold checkCommands
    cases result : (checker.command first.expression table).1
    case refused => exact .refused
    next progress after =>
    have grows := (checker.command first.expression table).2 _ _ result
    have grown := grown.trans grows
    have advances {R E} [Reals R] (w : World R E) (fits : w.Fits after) (IsModel) (evaluates : Evaluates w IsModel) :=
      ((inStep R E w (fits.earlier grows)).command (rest := rest) evaluates).elim _ _ _ result fits
    have anyWorld {R E} [Reals R] (w : World R E) (fits : w.Fits after) := advances w fits (fun _ => False) nofun
    cases progress
    case exited =>
      obtain ⟨w, _, fits⟩ := exists_world (interpretationOf {}) grown
      rw [show checker.state.queries _ = [] from anyWorld w fits]; exact .finished
    case goesOn =>
      obtain ⟨w, _, fits⟩ := exists_world (interpretationOf {}) grown
      rw [(anyWorld w fits).2]
      exact ih grown fun _ _ _ w fits => (anyWorld w fits).1
    case answered verdict next =>
      obtain ⟨w, _, fits⟩ := exists_world (interpretationOf next.model.points) grown
      obtain ⟨_, formulas, same, bears⟩ := advances w fits (w.I = interpretationOf ·) fun _ _ => requireTrue_post
      dsimp only
      rw [same, checkCommands_done]
      refine .cons ⟨_, rfl, ?_, ?_⟩ (ih grown fun _ _ _ w fits => (anyWorld w fits).1)
      · rintro rfl R E _ I
        obtain ⟨other, rfl, fits⟩ := exists_world I grown
        obtain ⟨_, _, again, bears⟩ := anyWorld other fits
        cases same.symm.trans again
        exact bears
      · rintro rfl
        exact ⟨_, _, bears ‹_›⟩

theorem checkScript_sound (input certificate) :
    Sound (checkScript input certificate) ((State.queries {} (expressions input)).map (·.map .script)) := by
  unfold checkScript; split
  · exact checkCommands_sound _ .refl fun _ _ _ _ _ => .start
  · exact .refused

end Proofs
