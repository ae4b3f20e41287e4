import Program.Builder
import Proofs.Post

/-! # The core term of an operator has the value that the specification gives it -/
namespace Proofs
open Spec Program Lean.Grind

variable {R E : Type} [Reals R] {w : World R E} {a b : Literal} {list : List Literal}

theorem make_post {operator arguments} :
    Post w (make operator arguments) fun l => w.value l = operator.apply w.I (arguments.map w.value) := intern_post

theorem World.Describes.numeral {n : Node} {k} (h : w.Describes a n) (head : n.head = .operator (.numeral k)) :
    w.value a = .number (k : R) := by simp [h.value, head, headValue, Operator.apply, Value.ofInt]

theorem World.Describes.decimal {n : Node} {q} (h : w.Describes a n) (head : n.head = .operator (.decimal q)) :
    w.value a = .number (ofRat q) := by simp [h.value, head, headValue, Operator.apply]

theorem World.Describes.number {n : Node} {q} (h : w.Describes a n) (isNumber : n.number? = some q) :
    w.value a = .number (ofRat q) := by
  unfold Node.number? at isNumber
  split at isNumber <;> cases isNumber
  · simp [h.numeral ‹_›]
  · exact h.decimal ‹_›

theorem asReal_post : Post w (asReal a) (w.value · = w.value a) := by
  unfold asReal; run [nodeOf_post]
  · exact make_post.mono fun _ h => by rw [h, World.Describes.numeral (a := a) ‹_› ‹_›]; simp [Operator.apply]
  · exact make_post
  · rfl

theorem convert_post {sort} :
    Post w (convert a sort) fun l => w.value l = w.value a ∧ (w.value a).HasSort w.I.domain sort := by
  unfold convert; run [asReal_post, sortOf_post] <;> simp_all

theorem convertAll_post {sorts} :
    Post w (convertAll list sorts) fun ls =>
      ls.map w.value = list.map w.value ∧ Sorted w.I (list.map w.value) sorts := by
  fun_induction convertAll with
  | case1 => run; simp
  | case2 _ _ _ _ ih => run [convert_post, ih]; simp_all
  | case3 => run

abbrev AreFormulas (w : World R E) (list : List Literal) : Prop := ∀ l ∈ list, IsTruth (w.value l)

omit [Reals R] in
theorem IsTruth.flip {x : Value R E} (h : IsTruth x) : flip x = .truth ¬x.isTrue := by rw [h]; rfl

theorem disjunction_post (formulas : AreFormulas w list) :
    Post w (disjunction list) (w.value · = .truth (∃ l ∈ list, (w.value l).isTrue)) := by
  unfold disjunction; run
  · simp
  · simpa [IsTruth, AreFormulas] using formulas
  · exact make_post.mono fun _ h => by rw [h]; simp [Operator.apply]

theorem conjunction_post (formulas : AreFormulas w list) :
    Post w (conjunction list) (w.value · = .truth (∀ l ∈ list, (w.value l).isTrue)) := by
  have negated l (member : l ∈ list) := (formulas l member).flip
  have : AreFormulas w (list.map negate) := by simp +contextual [AreFormulas, negated, IsTruth]
  unfold conjunction; run [disjunction_post this]
  simp +contextual [*]

theorem sides_value : Operator.equal.apply w.I ((sides a b).map w.value) = .truth (w.value a = w.value b) := by
  unfold sides; split <;> simp [Operator.apply, Chained, eq_comm]

theorem equality_post : Post w (equality a b) (w.value · = .truth (w.value a = w.value b)) :=
  make_post.mono fun _ h => h.trans sides_value

theorem disequality_post : Post w (disequality a b) (w.value · = .truth (w.value a ≠ w.value b)) := by
  unfold disequality; run [equality_post]; simp [*]

theorem atMost_post : Post w (atMost a b) (w.value · = .truth ((w.value a).toNumber ≤ (w.value b).toNumber)) :=
  make_post.mono fun _ h => by simp [h, Operator.apply, Chained]

theorem lessThan_post : Post w (lessThan a b) (w.value · = .truth ((w.value a).toNumber < (w.value b).toNumber)) := by
  unfold lessThan; run [atMost_post]; simp [*]; grind

theorem chain_post {α : Type} {build} (f : Value R E → α) (relation : α → α → Prop)
    (h : ∀ a b, Post w (build a b) (w.value · = .truth (relation (f (w.value a)) (f (w.value b))))) :
    Post w (chain build list) (w.value · = .truth (Chained relation ((list.map w.value).map f))) := by
  have linked : Post w (links build list) fun ls =>
      AreFormulas w ls ∧ ((∀ l ∈ ls, (w.value l).isTrue) ↔ Chained relation ((list.map w.value).map f)) := by
    fun_induction links with
    | case1 _ _ _ ih =>
      run [h _ _, ih]
      next first _ rest => exact ⟨List.forall_mem_cons.2 ⟨by rw [first]; rfl, rest.1⟩, by simp [Chained, first, rest.2]⟩
    | case2 list short =>
      run
      match list with
      | [] | [_] => simp [Chained, AreFormulas]
      | _ :: _ :: _ => exact (short _ _ _ rfl).elim
  exact .bind (linked.mono fun _ ⟨formulas, same⟩ => (conjunction_post formulas).mono fun _ h => by rw [h, same])

theorem negatePremises_spec (formulas : AreFormulas w list) : AreFormulas w (negatePremises list) ∧
    ((∃ l ∈ negatePremises list, (w.value l).isTrue) ↔ Implied ((list.map w.value).map Value.isTrue)) := by
  fun_induction negatePremises with
  | case1 | case2 => exact ⟨formulas, by simp [Implied]⟩
  | case3 premise rest nonempty ih =>
    have ⟨others, same⟩ := ih fun l member => formulas l (by simp [member])
    have first := (formulas premise (by simp)).flip
    refine ⟨by simpa [AreFormulas, first, IsTruth] using others, ?_⟩
    rw [List.map_cons, List.map_cons, Implied.eq_3 _ _ (by simpa using nonempty), ← same]
    simp [first]; grind

theorem opposite_post : Post w (opposite a) (w.value · = .number (-(w.value a).toNumber)) := by
  unfold opposite; run [nodeOf_post] <;> refine make_post.mono fun _ h => ?_
  · rw [h, World.Describes.numeral (a := a) ‹_› ‹_›]; simp [Operator.apply, Value.ofInt, Ring.intCast_neg]
  · rw [h, World.Describes.decimal (a := a) ‹_› ‹_›]; simp [Operator.apply]
  · exact h

theorem quotient_post :
    Post w (quotient a b) (w.value · = .number (w.I.divide (w.value a).toNumber (w.value b).toNumber)) := by
  unfold quotient requireModest; run [nodeOf_post]
  · exact make_post
  · next left _ right _ _ _ _ hx hy nonzero _ =>
    exact make_post.mono fun _ h => by
      simp [h, left.number hx, right.number hy, Operator.apply, Interpretation.divide, nonzero, ofRat_div]
  · exact make_post

theorem zeroLike_post : Post w (zeroLike a) (w.value · = .number 0) := by
  unfold zeroLike; run [sortOf_post] <;>
    exact make_post.mono fun _ h => by simp [h, Operator.apply, Value.ofInt, Ring.intCast_zero]

theorem reduce_post {operator sort} (operands : Operands w.I operator (list.map w.value) sort) :
    Post w (reduce operator list) (w.value · = operator.apply w.I (list.map w.value)) := by
  unfold reduce
  split <;> try simp only [Operands, List.forall_mem_map] at operands
  case h_1 | h_2 => run; simp [Operator.apply]
  case h_3 => run; simp [Operator.apply, (operands.2 _ (List.mem_singleton_self _)).flip]
  case h_4 => exact (disjunction_post operands.2).mono fun _ h => by rw [h]; simp [Operator.apply]
  case h_5 => exact (conjunction_post operands.2).mono fun _ h => by rw [h]; simp [Operator.apply]
  case h_6 =>
    have ⟨formulas, same⟩ := negatePremises_spec operands.2
    exact (disjunction_post formulas).mono fun _ h => by rw [h, same]; rfl
  case h_7 =>
    simp only [List.map_cons, Operator.apply, List.foldl_map]
    exact fold_post (w.value · = ·) _ (fun _ _ _ _ same => same ▸ disequality_post) rfl
  case h_8 => simpa [Operator.apply] using chain_post id (· = ·) fun _ _ => equality_post
  case h_9 => exact disequality_post.mono fun _ h => by simp [h, Operator.apply]
  case h_10 => exact chain_post Value.toNumber (· ≤ ·) fun _ _ => atMost_post
  case h_11 => exact chain_post Value.toNumber (· ≥ ·) fun _ _ => atMost_post
  case h_12 => exact chain_post Value.toNumber (· < ·) fun _ _ => lessThan_post
  case h_13 => exact chain_post Value.toNumber (· > ·) fun _ _ => lessThan_post
  case h_14 | h_15 =>
    run
    refine (isNumber_of_sort (operands.2.2 _ (List.mem_singleton_self _)) operands.1).trans ?_
    simp [Operator.apply]; grind
  case h_16 => run; rfl
  case h_17 => exact opposite_post
  case h_18 =>
    simp only [List.map_cons, Operator.apply, List.foldl_map, List.tail_cons]
    exact fold_post (w.value · = .number ·) _ (fun _ _ _ _ same => quotient_post.mono fun _ h => by simp [h, same])
      (operands.2.2 _ (List.mem_cons_self ..))
  case h_19 =>
    simp only [List.map_cons, Operator.apply, List.foldl_map]
    exact fold_post (w.value · = .ofInt ·) _ (fun _ _ _ _ same => make_post.mono fun _ h => by
      simp [h, same, Operator.apply])
      (operands.2.2 _ (List.mem_cons_self ..))
  case h_20 =>
    have isNumber := isNumber_of_sort (operands.2.2 _ (List.mem_singleton_self _)) operands.1
    run [zeroLike_post, atMost_post, opposite_post]
    next _ nought _ test _ negated =>
    refine make_post.mono fun _ h => ?_
    simp only [h, Operator.apply, List.map, nought, test, negated, isTrue_truth, toNumber_number]
    unfold IsNumber at isNumber
    grind
  case h_21 =>
    have isNumber := operands.2 _ (List.mem_singleton_self _)
    run [make_post, asReal_post]
    next _ floor _ real =>
    refine equality_post.mono fun _ h => ?_
    simp only [h, real, floor, Operator.apply, List.map, Value.truth.injEq, eq_iff_iff]
    exact ⟨fun same => ⟨_, same.symm⟩, fun ⟨n, same⟩ => by simp [same]⟩
  case h_22 =>
    run [make_post]
    exact equality_post.mono fun _ h => by simp_all [Operator.apply, Interpretation.mod, Int.dvd_iff_emod_eq_zero]
  case h_23 => exact make_post

theorem apply_post {operator} : Post w (apply operator list) (w.value · = operator.apply w.I (list.map w.value)) := by
  unfold apply
  refine .bind ((map_post fun _ => sortOf_post).mono fun sorts sorted => .bind (.demand fun result => ?_))
  obtain ⟨sort, result⟩ := Option.isSome_iff_exists.1 result
  have operands := Sorted.operands (.map_left sorted) result
  run [map_post fun _ => asReal_post]
  all_goals first
    | exact reduce_post operands
    | (have same :=
        Paired.map_eq (f := w.value) (g := w.value) ‹_›; rw [← same] at operands ⊢; exact reduce_post operands)

end Proofs
