import Proofs.Sorts

/-!
# What core terms mean

A world is an interpretation together with a value for every node. It *fits* a table if each node has the value that its
head gives on its arguments. A world that fits a table fits all earlier ones, so what was shown of a literal stays true
as the table grows, and no lemma needs to say that a literal is in the table. Each interpretation has a fitting world.
-/
namespace Proofs
open Spec Program

/-! ## Literals -/

@[simp] theorem negate_div (l : Literal) : negate l / 2 = l / 2 := by simp [negate, Nat.xor_div_two]

theorem negate_mod (l : Literal) : negate l % 2 = 1 - l % 2 := by
  have := Nat.xor_mod_two_eq_one (a := l) (b := 1)
  unfold negate; omega

@[simp] theorem negate_negate (l : Literal) : negate (negate l) = l := by simp [negate, Nat.xor_assoc]

variable {R E : Type} [Reals R]

/-- Negates a truth value. Any other stays, so that doing it twice changes nothing. -/
def flip : Value R E → Value R E
  | .truth p => .truth ¬p
  | other => other

def signed (l : Literal) (x : Value R E) : Value R E := if l % 2 = 0 then x else flip x

section
omit [Reals R]
@[simp] theorem flip_truth (p : Prop) : flip (.truth p : Value R E) = .truth ¬p := rfl
@[simp] theorem flip_number (x : R) : flip (.number x : Value R E) = .number x := rfl
@[simp] theorem flip_flip (x : Value R E) : flip (flip x) = x := by cases x <;> simp [flip]
@[simp] theorem signed_signed (l : Literal) (x : Value R E) : signed l (signed l x) = x :=
  by unfold signed; split <;> simp
@[simp] theorem signed_number (l : Literal) (x : R) : signed l (.number x : Value R E) = .number x := by simp [signed]
end

@[simp] theorem toNumber_signed (l : Literal) (x : Value R E) : (signed l x).toNumber = x.toNumber := by
  unfold signed; cases x <;> split <;> rfl

@[simp] theorem hasSort_signed {domain} {l : Literal} {x : Value R E} {sort : Srt} :
    (signed l x).HasSort domain sort ↔ x.HasSort domain sort := by
  have (p : Prop) : ∃ q, p ↔ q := ⟨p, .rfl⟩
  unfold signed; cases x <;> split <;> cases sort <;> simp [flip, Value.HasSort, Value.ofInt, this]

/-! ## Worlds -/

/-- The values of the variables, by their indices. -/
abbrev Environment (R E : Type) := Nat → Value R E

open Classical in
noncomputable def headValue (I : Interpretation R E) (environment : Environment R E) (arguments : List (Value R E)) :
    Head → Value R E
  | .operator operator => operator.apply I arguments
  | .call number range => I.function number range arguments
  | .variable index sort =>
    if (environment index).HasSort I.domain sort then environment index else I.function 0 sort []
  | .element _ sort => I.function 0 sort []

structure World (R E : Type) [Reals R] where
  I : Interpretation R E
  node : Environment R E → Nat → Value R E
  node_zero : ∀ environment, node environment 0 = .truth True
  environment : Environment R E

namespace World
variable (w : World R E)

def «at» (environment : Environment R E) : World R E := { w with environment }

@[simp] theorem at_I (environment) : (w.at environment).I = w.I := rfl

def value (l : Literal) : Value R E := signed l (w.node w.environment (l / 2))

def number (l : Literal) : R := (w.value l).toNumber

/-- For a Boolean literal, that it is true. Of any literal and its negation, just one holds. -/
def Holds (l : Literal) : Prop := (w.node w.environment (l / 2)).isTrue ↔ l % 2 = 0

structure Law (i : Nat) (n : Node) : Prop where
  equation : w.node w.environment i = headValue w.I w.environment (n.arguments.toList.map w.value) n.head
  sorted : (w.node w.environment i).HasSort w.I.domain n.sort
  arguments : ∃ sorts, Sorted w.I (n.arguments.toList.map w.value) sorts ∧ n.head.result sorts = some n.sort
  reach : ∀ other, (∀ k < n.reach, other k = w.environment k) → w.node other i = w.node w.environment i

/-- `n` is the node of the literal. -/
def Describes (l : Literal) (n : Node) : Prop := ∀ environment, (w.at environment).Law (l / 2) n

def FitsNodes (nodes : Array Node) : Prop := ∀ l n, nodes[l / 2]? = some n → w.Describes l n

def Fits (table : Table) : Prop := w.FitsNodes table.nodes

variable {w} {l : Literal} {n : Node} {table : Table}

theorem Fits.node (fits : w.Fits table) (h : table.node? l = some n) : w.Describes l n := fits l n h

theorem Describes.law (h : w.Describes l n) : w.Law (l / 2) n := h w.environment

theorem Describes.at (h : w.Describes l n) (environment) : (w.at environment).Describes l n := h

theorem Describes.value (h : w.Describes l n) :
    w.value l = signed l (headValue w.I w.environment (n.arguments.toList.map w.value) n.head) := by
  rw [← h.law.equation]; rfl

theorem Describes.sorted (h : w.Describes l n) : (w.value l).HasSort w.I.domain n.sort := hasSort_signed.2 h.law.sorted

theorem Describes.operands {operator} (h : w.Describes l n) (head : n.head = .operator operator) :
    Operands w.I operator (n.arguments.toList.map w.value) n.sort := by
  obtain ⟨sorts, sorted, result⟩ := h.law.arguments
  rw [head] at result
  exact sorted.operands result

@[simp] theorem value_negate : w.value (negate l) = flip (w.value l) := by
  have := negate_mod l
  simp only [value, signed, negate_div]
  split <;> split <;> first | omega | simp

@[simp] theorem value_withSignOf {s : Literal} : w.value (withSignOf s l) = signed s (w.value l) := by
  unfold withSignOf signed; split <;> simp

@[simp] theorem value_true : w.value trueLiteral = .truth True := by simp [value, signed, trueLiteral, node_zero]
@[simp] theorem value_false : w.value falseLiteral = .truth False := by simp [value, signed, falseLiteral, node_zero]

@[simp] theorem holds_negate : w.Holds (negate l) ↔ ¬w.Holds l := by
  have := negate_mod l
  simp only [Holds, negate_div]
  grind

@[simp] theorem holds_true : w.Holds trueLiteral := by simp [Holds, trueLiteral, node_zero]
@[simp] theorem holds_false : ¬w.Holds falseLiteral := by simp [Holds, falseLiteral, node_zero]

theorem holds_iff {p : Prop} (h : w.value l = .truth p) : w.Holds l ↔ p := by
  have := congrArg (signed l) h
  rw [value, signed_signed] at this
  rw [Holds, this, signed]
  split <;> simp [*]

theorem value_of_isTruth (h : IsTruth (w.value l)) : w.value l = .truth (w.Holds l) := by
  rw [propext (holds_iff h)]; exact h

theorem Fits.isFormula (fits : w.Fits table) (h : table.isFormula l) : w.value l = .truth (w.Holds l) := by
  unfold Table.isFormula at h
  split at h
  next found => exact value_of_isTruth (hasSort_bool.1 (fits.node found).sorted)
  next => contradiction

theorem FitsNodes.earlier {before after : Array Node} (fits : w.FitsNodes after) (grows : Grows before after) :
    w.FitsNodes before := by
  induction grows with
  | refl => exact fits
  | push _ _ ih => exact ih fun l n h => fits l n (by grind)

end World

theorem over_eq_some {nodes head arguments n} (h : Node.over nodes head arguments = some n) :
    n.head = head ∧ n.arguments = arguments.toArray ∧ (∀ a ∈ arguments, a / 2 < nodes.size) ∧
    head.result (arguments.map fun a => nodes[a / 2]!.sort) = some n.sort ∧
    head.reach ≤ n.reach ∧ ∀ a ∈ arguments, nodes[a / 2]!.reach ≤ n.reach := by
  have greatest (list : List Nat) : ∀ start, let all := list.foldl (fun reach a => max reach nodes[a / 2]!.reach) start
      start ≤ all ∧ ∀ a ∈ list, nodes[a / 2]!.reach ≤ all := by
    induction list with
    | nil => simp
    | cons a rest ih => intro start; have := ih (max start nodes[a / 2]!.reach); grind
  simp only [Node.over, Option.ite_none_right_eq_some, Option.map_eq_some_iff] at h
  obtain ⟨older, sort, result, rfl⟩ := h
  exact ⟨rfl, rfl, by simpa using older, result, greatest ..⟩

theorem headValue_sorted {I : Interpretation R E} {environment values sorts sort} {head : Head}
    (h : Sorted I values sorts)
    (result : head.result sorts = some sort) : (headValue I environment values head).HasSort I.domain sort := by
  cases head
  case operator => exact h.apply result
  all_goals cases result; simp only [headValue]
  case «variable» => split; assumption; apply I.function_sorted
  all_goals apply I.function_sorted

/-- The proof gives each new node its value. It leaves the later ones open, so that the earlier laws stay. -/
theorem exists_world (I : Interpretation R E) {table : Table} (grows : Grows Table.initial.nodes table.nodes) :
    ∃ w : World R E, w.I = I ∧ w.Fits table := by
  suffices ∃ node : Environment R E → Nat → Value R E, 0 < table.nodes.size ∧ (∀ ρ, node ρ 0 = .truth True) ∧
      ∀ w : World R E, w.I = I → (∀ ρ, ∀ i < table.nodes.size, w.node ρ i = node ρ i) → w.FitsNodes table.nodes by
    obtain ⟨node, _, base, fits⟩ := this
    exact ⟨⟨I, node, base, fun _ => .truth True⟩, rfl, fits _ rfl fun _ _ _ => rfl⟩
  generalize table.nodes = nodes at grows
  induction grows with
  | refl =>
    refine ⟨fun _ _ => .truth True, by decide, fun _ => rfl, fun w _ _ l n h ρ => ?_⟩
    obtain ⟨first, rfl⟩ : l / 2 = 0 ∧ n = ⟨.operator .true, #[], .bool, 0⟩ := by simp [Table.initial] at h; grind
    rw [first]
    exact ⟨w.node_zero _, ⟨_, w.node_zero _⟩, ⟨[], .nil, rfl⟩, fun _ _ => by simp [World.node_zero]⟩
  | @push nodes head arguments n _ isNode ih =>
    obtain ⟨node, positive, base, fitsOld⟩ := ih
    obtain ⟨rfl, same, older, result, ownReach, reach⟩ := over_eq_some isNode
    refine ⟨fun ρ i => if i = nodes.size then headValue I ρ (arguments.map fun a => signed a (node ρ (a / 2))) n.head
      else node ρ i,
      by simp, by grind, ?_⟩
    rintro w rfl agrees l m found ρ
    have fits := fitsOld w rfl (by grind)
    by_cases isNew : l / 2 = nodes.size
    case neg => exact fits l m (by grind) ρ
    obtain rfl : n = m := by grind
    have described a (member : a ∈ arguments) : w.Describes a nodes[a / 2]! :=
      fits _ _ (by have := older a member; grind)
    have equation ρ : w.node ρ (l / 2) = headValue w.I ρ (arguments.map (w.at ρ).value) n.head := by
      rw [agrees _ _ (by grind)]
      simp only [isNew, if_true]
      congr 1
      exact List.map_congr_left fun a member => by
        have := older a member
        exact congrArg (signed a) (show _ = w.node ρ (a / 2) by grind)
    have sorted : Sorted w.I (arguments.map (w.at ρ).value) _ := .of_maps fun a member =>
      ((described a member).at ρ).sorted
    refine ⟨by rw [same]; exact equation ρ, ?_, ⟨_, by rwa [same], result⟩, fun other alike => ?_⟩
    · exact (show w.node ρ _ = _ from equation ρ) ▸ headValue_sorted sorted result |> id
    · show w.node other _ = w.node ρ _
      rw [equation, equation, List.map_congr_left (f := (w.at other).value) (g := (w.at ρ).value) fun a member =>
        congrArg (signed a) ((described a member ρ).reach other fun k _ => alike k (by have := reach a member; omega))]
      cases h : n.head <;> try rfl
      simp only [h, Head.reach] at ownReach
      rw [headValue, headValue, show other _ = ρ _ from alike _ ownReach]

end Proofs
