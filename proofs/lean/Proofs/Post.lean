import Proofs.World

/-!
# A logic for `Build`

`Post w action P` says: if the action succeeds, and `w` fits the table that it leaves, then its result has `P`. The
tactic `run` takes a program apart by these rules, and `run [lemma]` also steps over the calls that the lemmas are
about.
-/
namespace Proofs
open Spec Program

variable {R E α β σ : Type} [Reals R] {w : World R E} {P : α → Prop} {Q : β → Prop}

structure Post (w : World R E) (action : Build α) (P : α → Prop) : Prop where
  elim : ∀ table value after, (action table).1 = .ok value after → w.Fits after → P value

namespace Post

theorem any {action : Build α} : Post w action fun _ => True := ⟨fun _ _ _ _ _ => trivial⟩

theorem mono {action : Build α} {P' : α → Prop} (h : Post w action P) (f : ∀ a, P a → P' a) : Post w action P' :=
  ⟨fun table value after isOk fits => f _ (h.elim table value after isOk fits)⟩

theorem and {action : Build α} {P' : α → Prop} (h : Post w action P) (h' : Post w action P') :
    Post w action fun a => P a ∧ P' a :=
  ⟨fun table value after isOk fits => ⟨h.elim table value after isOk fits, h'.elim table value after isOk fits⟩⟩

theorem all {ι : Sort _} {action : Build α} {P : ι → α → Prop} (h : ∀ i, Post w action (P i)) :
    Post w action fun a => ∀ i, P i a :=
  ⟨fun table value after isOk fits i => (h i).elim table value after isOk fits⟩

/-- Whether a world fits does not depend on its environment. -/
theorem ofAt {action : Build α} {environment} (h : Post (w.at environment) action P) : Post w action P := ⟨h.elim⟩

theorem read {reader : Table → α} (h : ∀ table, w.Fits table → P (reader table)) : Post w (.read reader) P :=
  ⟨by rintro table _ _ ⟨⟩ fits; exact h table fits⟩

theorem pure {a : α} (h : P a) : Post w (pure a) P := read fun _ _ => h

theorem refuse {refusal} : Post w (.refuse refusal) P := ⟨nofun⟩

theorem reject {reason} : Post w (reject reason) P := refuse

theorem bind {first : Build α} {next : α → Build β} (h : Post w first fun a => Post w (next a) Q) :
    Post w (first >>= next) Q := by
  refine ⟨fun table value after isOk fits => ?_⟩
  simp only [Bind.bind, Build.bind] at isOk
  split at isOk
  next a middle _ isFirst =>
    exact (h.elim table a middle (by rw [isFirst]) (fits.earlier ((next a middle).2 _ _ isOk))).elim _ _ _ isOk fits
  next => cases isOk

theorem within {place} {action : Build α} (h : Post w action P) : Post w (action.within place) P := by
  refine ⟨fun table value after isOk => ?_⟩
  unfold Build.within at isOk
  split at isOk
  next isInner => exact h.elim table _ _ (by rw [isInner]; exact isOk)
  next => cases isOk

theorem ofExcept {result : Except Refusal α} (h : ∀ a, result = .ok a → P a) : Post w (.ofExcept result) P := by
  cases result
  · exact refuse
  · exact pure (h _ rfl)

theorem consult {check : Table → Except Refusal α} (h : ∀ table, w.Fits table → ∀ a, check table = .ok a → P a) :
    Post w (.consult check) P := bind (read fun table fits => ofExcept (h table fits))

theorem demand {condition reason} {P : Unit → Prop} (h : condition = true → P ()) :
    Post w (demand condition reason) P := by
  unfold Program.demand; split
  · exact pure (h ‹_›)
  · exact reject

end Post

macro "run_rule" : tactic => `(tactic| with_reducible first
  | apply Post.bind
  | apply Post.pure
  | exact Post.reject
  | exact Post.refuse
  | apply Post.within
  | (apply Post.demand; intro _)
  | (apply Post.ofExcept; intro _ _)
  | (apply Post.consult; intro _ _ _ _)
  | (apply Post.read; intro _ _))

syntax "run" (" [" term,* "]")? : tactic
macro_rules
  | `(tactic| run) => `(tactic| run [])
  | `(tactic| run [$lemmas,*]) => `(tactic| repeat' first
    | run_rule
    $[| ((with_reducible apply Post.mono $lemmas); intro _ _)]*
    | ((with_reducible show Post _ _ _); first | dsimp only | split))

theorem nodeOf_post {l : Literal} : Post w (nodeOf l) (w.Describes l) := by
  unfold nodeOf; run
  exact World.Fits.node ‹_› ‹_›

theorem sortOf_post {l : Literal} : Post w (sortOf l) ((w.value l).HasSort w.I.domain) := by
  unfold sortOf; run [nodeOf_post]
  exact World.Describes.sorted ‹_›

theorem find_spec {table head arguments code fuel place} (h : Index.find table head arguments code fuel place ≠ 0) :
    ∃ n, table.nodes[Index.find table head arguments code fuel place]? = some n ∧ n.head = head ∧
      n.arguments.toList = arguments := by
  fun_induction Index.find with
  | case1 | case2 => contradiction
  | case3 _ _ _ _ found =>
    simp only [Bool.and_eq_true, Option.any_eq_true, Index.isNode, decide_eq_true_eq] at found
    exact found.2
  | case4 _ _ _ _ _ ih => exact ih h

theorem value_of_node {i : Nat} {n : Node} (h : w.Describes (2 * i) n) :
    w.value (2 * i) = headValue w.I w.environment (n.arguments.toList.map w.value) n.head := by
  simp [h.value, signed]

theorem intern_post {head arguments} :
    Post w (intern head arguments) fun l => w.value l = headValue w.I w.environment (arguments.map w.value) head := by
  refine ⟨fun table l after isOk fits => ?_⟩
  unfold intern at isOk
  dsimp only at isOk
  split at isOk
  next found =>
    cases isOk
    obtain ⟨n, there, rfl, rfl⟩ := find_spec found
    exact value_of_node (fits _ n (by simpa using there))
  next =>
    split at isOk <;> cases isOk
    next n isNode =>
    obtain ⟨rfl, same, _⟩ := over_eq_some isNode
    simpa [same] using value_of_node (fits (2 * table.nodes.size) n (by simp))

theorem find_value {table : Table} (fits : w.Fits table) (head arguments) :
    table.find head arguments = trueLiteral ∨
      w.value (table.find head arguments) = headValue w.I w.environment (arguments.map w.value) head := by
  unfold Table.find
  dsimp only
  by_cases found : Index.find table head arguments (Index.hashOf head arguments) plenty (Index.hashOf head arguments) =
    0
  · simp [found, trueLiteral]
  · obtain ⟨n, there, rfl, rfl⟩ := find_spec found
    exact .inr (value_of_node (fits _ n (by simpa using there)))

theorem map_post {action : α → Build β} {relation : α → β → Prop} (h : ∀ a, Post w (action a) (relation a))
    {list : List α} :
    Post w (Build.map action list) (Paired relation list) := by
  induction list with
  | nil => exact .pure .nil
  | cons a rest ih => unfold Build.map; run [h _, ih]; exact .cons ‹_› ‹_›

/-- The state stands for a value, which the action changes as `step` does. -/
theorem fold_post {γ : Type} {action : σ → α → Build σ} (stands : σ → γ → Prop) (step : γ → α → γ) {list : List α}
    (h : ∀ state x, ∀ a ∈ list, stands state x → Post w (action state a) (stands · (step x a))) {state x}
      (start : stands state x) :
    Post w (Build.fold action state list) (stands · (list.foldl step x)) := by
  induction list generalizing state x with
  | nil => exact .pure start
  | cons a rest ih =>
    exact .bind ((h _ _ a (by simp) start).mono fun _ next => ih (fun _ _ a member => h _ _ a (by simp [member])) next)

theorem mapWith_post {action : α → σ → Build (β × σ)} {relation : α → β → Prop} {invariant : σ → Prop}
    (h : ∀ a state, invariant state → Post w (action a state) fun result => relation a result.1 ∧ invariant result.2)
    {list : List α} {state} (start : invariant state) :
    Post w (Build.mapWith action list state) fun result => Paired relation list result.1 ∧ invariant result.2 := by
  induction list generalizing state with
  | nil => exact .pure ⟨.nil, start⟩
  | cons a rest ih =>
    exact .bind ((h a _ start).mono fun _ first =>
      .bind ((ih first.2).mono fun _ rest => .pure ⟨.cons first.1 rest.1, rest.2⟩))

end Proofs
