import Program.Rules.Congruence
import Proofs.Builder
import Proofs.Rules.Classes

/-! # The rule `congruence` refutes only facts that cannot all hold -/
namespace Proofs.Congruence
open Spec Program Program.Congruence

variable {R E : Type} [Reals R] {w : World R E} {table : Table} {classes : Classes} {premise : Prop} {s t : Literal}

theorem onSides_cases {α : Type} {P : α → Prop} {otherwise : α} {both} (fits : w.Fits table) (other : P otherwise)
    (equality : ∀ a b, w.value s = signed s (.truth (w.value a = w.value b)) → P (both a b)) :
    P (onSides table s otherwise both) := by
  unfold onSides
  repeat' split
  any_goals exact other
  next arguments _ _ found two =>
  obtain ⟨_ | ⟨a, _ | ⟨b, _ | _⟩⟩⟩ := arguments <;> simp at two
  exact equality a b (by simp [(fits.node found).value, headValue, Operator.apply, Chained])

theorem joinFact_joined (fits : w.Fits table) (h : Joined w premise classes) (holds : premise → w.Holds s) :
    Joined w premise (joinFact table classes s) := by
  unfold joinFact
  split
  · exact h
  next formula =>
  have value := fits.isFormula (l := s) (by simpa using formula)
  have h := h.join (a := s) (b := trueLiteral) fits fun given => by simp [value, holds given]
  dsimp only; split
  next even =>
    exact onSides_cases fits h fun a b equal => h.join fits fun given =>
      (World.holds_iff (by simpa [signed, even] using equal)).1 (holds given)
  next => exact h

theorem isRefuted_sound (fits : w.Fits table) (h : Joined w premise classes) (given : premise)
    (refuted : isRefuted table classes s) : ¬w.Holds s := by
  simp only [isRefuted, Bool.and_eq_true, decide_eq_true_eq] at refuted
  refine onSides_cases (P := fun result => result = true → ¬w.Holds s) (otherwise :=
    false) fits (by simp) (fun a b equal same => ?_) refuted.2
  rw [World.holds_iff (p := False)]; trivial
  simpa [signed, refuted.1, h.same given same] using equal

open Classical in
theorem ite_value {c a b sort reach} (described : w.Describes s ⟨.operator .ite, #[c, a, b], sort, reach⟩) :
    w.value c = .truth (w.value c).isTrue ∧ w.value s = signed s (if (w.value c).isTrue then w.value a
      else w.value b) := by
  obtain ⟨_, _, _, same, isTruth, _⟩ := described.operands rfl
  cases same
  exact ⟨isTruth, described.value⟩

theorem avoids_sound {value allowed depth left} (fits : w.Fits table)
    (h : avoids table value s allowed depth = some left) :
    w.value s ≠ constant value := by
  induction depth generalizing s allowed left with
  | zero => cases h
  | succ depth ih =>
    unfold avoids at h
    split at h
    next leaf => rw [fits.constant leaf]; simp_all
    next found =>
      simp only [Option.ite_none_left_eq_some, Option.bind_eq_some_iff] at h
      obtain ⟨even, _, first, second⟩ := h
      rw [(ite_value (fits.node found)).2, signed, if_pos (by simp at even; omega)]
      split
      · exact ih first
      · exact ih second
    next => cases h

theorem cannotBe_sound {value} (fits : w.Fits table) (h : Joined w premise classes) (given : premise)
    (isValue : w.value t = constant value) (cannot : cannotBe table classes s t value) : w.value s ≠ w.value t := by
  unfold cannotBe at cannot
  split at cannot
  next other => rw [← h.root given s, fits.constant other, isValue]; simpa using cannot
  rcases Bool.or_eq_true_iff.1 cannot with tree | denied
  · obtain ⟨_, tree⟩ := Option.isSome_iff_exists.1 tree
    exact isValue ▸ avoids_sound fits tree
  · have same := h.same given denied
    rcases find_value fits (.operator .equal) (sides s t) with absent | value
    · simp [absent] at same
    · rw [value, headValue, sides_value] at same; simpa using same

theorem selectBranch_joined (fits : w.Fits table) (h : Joined w premise classes) :
    Joined w premise (selectBranch table classes s t) := by
  unfold selectBranch
  split <;> try assumption
  next c a b _ _ found =>
  dsimp only
  split <;> try assumption
  next value isConstant =>
  have ⟨isTruth, equation⟩ := ite_value (fits.node found)
  by_cases first : t = a <;> simp only [first, if_true, if_false] <;> split <;> try assumption
  all_goals
    rename_i test
    simp only [Bool.and_eq_true, decide_eq_true_eq] at test
    refine h.join fits fun given => ?_
    have differs := cannotBe_sound fits h given (fits.constant isConstant) test.2
    rw [h.root given, equation, signed, if_pos test.1] at differs
    rw [isTruth]; simp; grind

theorem areCongruent_sound {left right} (h : Joined w premise classes) (given : premise) (hs : w.Describes s left)
    (ht : w.Describes t right) (congruent : areCongruent classes s t left right) : w.value s = w.value t := by
  simp only [areCongruent, Bool.and_eq_true, Bool.or_eq_true, decide_eq_true_eq] at congruent
  obtain ⟨⟨sign, head⟩, arguments⟩ := congruent
  suffices same : headValue w.I w.environment (left.arguments.toList.map w.value) left.head =
      headValue w.I w.environment (right.arguments.toList.map w.value) left.head by
    rw [hs.value, ht.value, same, head, signed, signed, sign]
  rcases arguments with pairwise | ⟨⟨⟨⟨isEqual, twoLeft⟩, twoRight⟩, first⟩, second⟩
  · obtain ⟨size, each⟩ := Array.isEqv_iff_rel.1 pairwise
    congr 1
    exact List.ext_getElem (by simpa) fun i bound _ => by simpa using h.same given (each i (by simpa using bound))
  · split at isEqual <;> try contradiction
    rw [‹left.head = .operator .equal›]
    generalize left.arguments = as, right.arguments = bs at *
    obtain ⟨_ | ⟨a, _ | ⟨b, _ | _⟩⟩⟩ := as <;> simp at twoLeft
    obtain ⟨_ | ⟨c, _ | ⟨d, _ | _⟩⟩⟩ := bs <;> simp at twoRight
    have first : w.value a = w.value d := h.same given first
    have second : w.value b = w.value c := h.same given second
    simp [headValue, Operator.apply, Chained, first, second, eq_comm]

theorem hasNeighboursAlike_sound {list} (h : hasNeighboursAlike list) : ¬list.Nodup := by
  fun_induction hasNeighboursAlike <;> grind

/-- Both lemmas that follow are about a node without its sign. -/
theorem of_unsigned (h : w.node w.environment (s / 2) = w.value (withSignOf s t)) : w.value s = w.value t := by
  rw [World.value, h, World.value_withSignOf, signed_signed]

theorem reduces_sound {node} (h : Joined w premise classes) (given : premise) (described : w.Describes s node)
    (reduced : reduces classes node t) : w.node w.environment (s / 2) = w.value t := by
  rw [described.law.equation]
  unfold reduces at reduced
  split at reduced <;> simp only [Bool.and_eq_true, Bool.or_eq_true, decide_eq_true_eq, Bool.false_eq_true] at reduced
  next head arguments =>
    rcases reduced with ⟨rfl, same⟩ | ⟨rfl, same⟩ <;>
      simp [head, arguments, headValue, Operator.apply, h.same given same]
  next head arguments => simp [head, arguments, headValue, Operator.apply, Chained, reduced.1, h.same given reduced.2]
  next head =>
    have repeated := mt (List.mergeSort_perm ..).nodup_iff.2 (hasNeighboursAlike_sound reduced.2)
    simp only [head, headValue, Operator.apply, reduced.1, World.value_false, Value.truth.injEq, eq_iff_iff, iff_false]
    refine fun different =>
      repeated (List.pairwise_map.2 ((List.pairwise_map.1 different).imp fun differ same => differ ?_))
    rw [← h.root given, same, h.root given]

theorem constantsOf_sound {list values} (fits : w.Fits table) (h : Joined w premise classes) (given : premise)
    (found : constantsOf table classes list = some values) : list.map w.value = values.map constant := by
  induction list generalizing values with
  | nil => cases found; rfl
  | cons first rest ih =>
    simp only [constantsOf, Option.bind_eq_some_iff, Option.map_eq_some_iff] at found
    obtain ⟨_, isConstant, _, others, rfl⟩ := found
    rw [List.map_cons, List.map_cons, ih others, ← fits.constant isConstant, h.root given]

theorem evaluates_sound {node} (fits : w.Fits table) (h : Joined w premise classes) (given : premise)
    (described : w.Describes s node) (evaluated : evaluates table classes node t) : w.node w.environment (s / 2) =
      w.value t := by
  unfold evaluates at evaluated
  split at evaluated <;> try contradiction
  next head isConstant =>
  obtain ⟨_, found, computed⟩ := Option.bind_eq_some_iff.1 (of_decide_eq_true evaluated)
  rw [described.law.equation, head, constantsOf_sound fits h given found, fits.constant isConstant]
  exact compute_sound empty_injective computed

theorem isJustified_sound (fits : w.Fits table) (h : Joined w premise classes) (given : premise)
    (justified : isJustified table classes s t) : w.value s = w.value t := by
  unfold isJustified at justified
  split at justified <;> try contradiction
  next left right =>
  simp only [Bool.or_eq_true, or_assoc] at justified
  rcases justified with reason | reason | reason | reason | reason | reason
  · exact areCongruent_sound h given (fits.node left) (fits.node right) reason
  · exact of_unsigned (reduces_sound h given (fits.node left) reason)
  · exact (of_unsigned (reduces_sound h given (fits.node right) reason)).symm
  · exact of_unsigned (evaluates_sound fits h given (fits.node left) reason)
  · exact (of_unsigned (evaluates_sound fits h given (fits.node right) reason)).symm
  · exact h.same given reason

theorem joinPairs_joined {pairs after} (fits : w.Fits table) (h : Joined w premise classes)
    (isOk : joinPairs table classes pairs = .ok after) : Joined w premise after := by
  have selected {classes s t} (h : Joined w premise classes) :
      Joined w premise (if classes.isContradictory then classes else selectBranch table classes s t) := by
    split
    · exact h
    · exact selectBranch_joined fits h
  fun_induction joinPairs with
  | case1 => exact Except.ok.inj isOk ▸ selected h
  | case2 _ _ _ _ _ _ justified ih =>
    exact ih ((selected h).join fits fun given => isJustified_sound fits (selected h) given justified) isOk
  | case3 => cases isOk
  | case4 => cases isOk; exact h

theorem refute_sound {facts pairs after} (fits : w.Fits table) (listed : Listed classes)
    (isOk : refute table classes facts pairs = .ok after) : Listed after ∧ ¬∀ l ∈ facts, w.Holds l := by
  unfold refute at isOk
  split at isOk; cases isOk
  split at isOk <;> try contradiction
  next joined =>
  split at isOk <;> cases isOk
  next refuted =>
  have h : Joined w (∀ l ∈ facts, w.Holds l) after := joinPairs_joined fits
    (array_foldl_invariant (.clear listed) fun _ h l member => joinFact_joined fits h (· l member)) joined
  refine ⟨h.listed, fun given => ?_⟩
  simp only [h.consistent given, Bool.false_or, Array.any_eq_true'] at refuted
  obtain ⟨l, member, refuted⟩ := refuted
  exact isRefuted_sound fits h given refuted (given l member)

end Proofs.Congruence
