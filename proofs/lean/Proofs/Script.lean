import Program.Script
import Proofs.Derivation
import Proofs.Model
import Proofs.Translate

/-! # One command of a script keeps the checker in step with the specification -/
namespace Proofs
open Spec Program

variable {R E : Type} [Reals R] {w : World R E} {checker : Checker}

structure InStep (w : World R E) (checker : Checker) : Prop where
  bodies : BodiesMean w checker.bodies (meanings w.I checker.state.definitions)
  assertions : Mirrors w checker.assertions checker.state.assertions
  derivation : Derives w checker.assertions checker.replay.derivation

theorem InStep.start {certificate} : InStep w { replay := { certificate } } := ⟨by simp [BodiesMean], .empty, .empty⟩

theorem deniesQuery_sound {assertions assumptions clause} (denies : deniesQuery assertions assumptions clause)
    (asserted : ∀ serial, Assumed w assertions serial) (assumed : ∀ l ∈ assumptions, w.Holds l) : ¬∃ l ∈ clause,
      w.Holds l := by
  rintro ⟨l, member, holds⟩
  have denied := Array.all_eq_true'.1 denies l member
  simp only [Bool.or_eq_true, decide_eq_true_eq, Option.isSome_iff_exists, Std.HashSet.contains_ofList,
    List.contains_iff_mem] at denied
  obtain (rfl | ⟨serial, found⟩) | member := denied
  · exact World.holds_false holds
  · exact World.holds_negate.1 (asserted serial _ (Nat.le_refl _) _ (find_active found)) holds
  · exact World.holds_negate.1 (assumed _ member) holds

def AllHold (I : Interpretation R E) (formulas : List Formula) : Prop := ∀ formula ∈ formulas, formula.Holds I

/--
`model` is the last one that was read. Only a world of that model, as `IsModel` tells, has to make the query true.
-/
def Bears (w : World R E) (IsModel : Model → Prop) (model : Model) (formulas : List Formula) : Verdict → Prop
  | .unsat => ¬AllHold w.I formulas
  | .sat => IsModel model → AllHold w.I formulas
  | .unverified => True

/-- What evaluation shows in a world of the model. -/
def Evaluates (w : World R E) (IsModel : Model → Prop) : Prop :=
  ∀ model formulas, IsModel model → Post w (model.requireTrue formulas) fun _ => ∀ l ∈ formulas, w.Holds l

variable {IsModel : Model → Prop}

theorem InStep.query {terms} (h : InStep w checker) (evaluates : Evaluates w IsModel) :
    Post w (checker.query terms) fun result => result.2.state = checker.state ∧ InStep w result.2 ∧
      Bears w IsModel result.2.model.points (checker.state.formulas terms) result.1 := by
  refine .bind ((map_post fun _ => translateFormula_post h.bodies).mono fun assumptions translated => ?_)
  refine .bind ((h.derivation.segment h.assertions.started).mono fun ⟨conclusion, replay⟩ derives => ?_)
  have formulas : AllHold w.I (checker.state.formulas terms) ↔
      (∀ term ∈ terms, Formula.Holds w.I ⟨checker.state.definitions, term⟩) ∧ ∀ entry ∈ checker.state.assertions,
        entry.2.Holds w.I := by
    simp only [AllHold, State.formulas, List.forall_mem_append, List.forall_mem_map]
  dsimp only; split
  · exact .pure ⟨rfl, ⟨h.bodies, h.assertions, derives⟩, trivial⟩
  · refine .bind (derives.liveClause.mono fun clause follows => .bind (.demand fun denies => ?_))
    refine .pure ⟨rfl, ⟨h.bodies, h.assertions, derives⟩, fun hold => ?_⟩
    have ⟨assumed, asserted⟩ := formulas.1 hold
    have asserted := h.assertions.assumed asserted
    exact deniesQuery_sound denies asserted (by have := translated.right; grind) (follows asserted)
  · refine .bind (Post.any.mono fun ⟨model, _, _⟩ _ =>
      .bind ((Post.all (evaluates model.points _)).mono fun _ hold => ?_))
    refine .pure ⟨rfl, ⟨h.bodies, h.assertions, derives⟩, fun isModel => formulas.2 ?_⟩
    have hold := hold isModel
    simp only [List.forall_mem_append, List.forall_mem_map] at hold
    have := translated.left; have := h.assertions.paired.right
    grind
  · exact .reject

theorem InStep.follow {command after} (h : InStep w checker) (executed : checker.state.execute command = .ok after) :
    Post w (checker.follow command after) fun result => result.state = after ∧ InStep w result := by
  have ⟨bodies, assertions, derives⟩ := h
  cases command <;> simp only [State.execute] at executed <;> (try split at executed) <;> cases executed
  case assert =>
    exact .bind ((translateFormula_post bodies).mono fun _ same =>
      .pure ⟨rfl, bodies, assertions.add same, derives.clauses.add, derives.facts, derives.memory⟩)
  case push count _ =>
    cases count
    · exact .pure ⟨rfl, bodies, assertions, derives⟩
    · exact .bind ((derives.segment assertions.started).mono fun _ derives =>
        .bind (.demand fun _ => .pure ⟨rfl, bodies, assertions, derives⟩))
  case pop levels _ =>
    exact .pure ⟨rfl, bodies, assertions.dropWhile (· > checker.state.level - levels), derives.clauses.dropWhile,
      derives.facts, derives.memory⟩
  case resetAssertions | resetAssertions | reset => exact .pure ⟨rfl, bodies, .empty, derives.forget⟩
  all_goals exact .pure ⟨rfl, bodies, assertions, derives⟩

/-- How the queries from a command on are those after it. -/
def Advances (w : World R E) (IsModel : Model → Prop) (before : State) (first : Located) (rest : List Located) :
    Checker.Progress → Prop
  | .goesOn after => InStep w after ∧ before.queries (first :: rest) = after.state.queries rest
  | .answered verdict after => InStep w after ∧ ∃ formulas,
    before.queries (first :: rest) = some formulas :: after.state.queries rest ∧
      Bears w IsModel after.model.points formulas verdict
  | .exited => before.queries (first :: rest) = []

theorem InStep.command {first rest} (h : InStep w checker) (evaluates : Evaluates w IsModel) :
    Post w (checker.command first.expression) (Advances w IsModel checker.state first rest) := by
  unfold Checker.command
  dsimp only; split
  · exact .refuse
  next command definitions state isRead =>
  have same : state.definitions = definitions ++ checker.state.definitions ∧
    state.assertions = checker.state.assertions := by
    unfold State.read at isRead
    repeat' split at isRead
    all_goals cases isRead
    exact ⟨rfl, rfl⟩
  refine .bind ((define_post h.bodies definitions).mono fun bodies mean => ?_)
  have h : InStep w ⟨state, bodies, checker.assertions, checker.replay, checker.model⟩ :=
    ⟨same.1 ▸ mean, same.2 ▸ h.assertions, h.derivation⟩
  split
  · exact .bind (Post.any.mono fun _ _ => .pure (by simp [Advances, State.queries, isRead]))
  · exact .bind ((h.query evaluates).mono fun ⟨_, _⟩ ⟨same, inStep, bears⟩ =>
      .pure ⟨inStep, _, by simp only at same; simp [State.queries, isRead, same], bears⟩)
  split
  · exact .refuse
  next executed =>
  refine .bind ((h.follow executed).mono fun _ ⟨same, inStep⟩ => .pure ⟨inStep, ?_⟩)
  rw [State.queries, isRead]
  split <;> simp_all

end Proofs
