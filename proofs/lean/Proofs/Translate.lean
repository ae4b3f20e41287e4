import Program.Translate
import Proofs.Builder

/-! # The translation of a term has the value that the specification gives it -/
namespace Proofs
open Spec Program

variable {R E : Type} [Reals R] {w : World R E}

/-- The environment in which a body is read for these arguments. -/
def environmentOf (values : List (Value R E)) : Environment R E := (values.getD · (.truth True))

theorem substitute_post {values : Array Literal} {fuel term done}
    (inner : World R E) (isInner : inner = w.at (environmentOf (values.toList.map w.value)))
    (known : ∀ i l, done[i]? = some l → w.value l = inner.node inner.environment i) :
    Post w (substitute values fuel term done) fun result =>
      w.value result.1 = inner.value term ∧ ∀ i l, result.2[i]? = some l →
        w.value l = inner.node inner.environment i := by
  induction fuel generalizing term done with
  | zero => exact .refuse
  | succ fuel ih =>
    unfold substitute
    refine .bind (nodeOf_post.mono fun node described => ?_)
    have law : inner.Law (term / 2) node := isInner ▸ described _
    have sameI : inner.I = w.I := by rw [isInner]; rfl
    split
    next closed =>
      exact .pure ⟨by rw [isInner]; exact congrArg (signed term) (described.law.reach _ (by omega)).symm, known⟩
    split
    next result found => exact .pure ⟨by rw [World.value_withSignOf, known _ _ found]; rfl, known⟩
    refine .bind ((mapWith_post (relation := fun a l => w.value l = inner.value a) (fun _ _ => ih) known).mono ?_)
    rintro ⟨arguments, done⟩ ⟨paired, known⟩
    have equation := law.equation
    rw [← paired.map_eq, sameI] at equation
    have finish result (h : w.value result = inner.node inner.environment (term / 2)) :
        w.value (withSignOf term result) = inner.value term ∧
          ∀ i l, (done.insert (term / 2) result)[i]? = some l → w.value l = inner.node inner.environment i :=
      ⟨by rw [World.value_withSignOf, h]; rfl, by grind⟩
    run [apply_post, intern_post, convert_post] <;> apply finish <;> rw [equation, ‹node.head = _›]
    · assumption
    · assumption
    · simp_all [headValue, World.at, environmentOf]

/-- Each body has, in each environment, the value of its function on the first variables. -/
def BodiesMean (w : World R E) (bodies : Bodies) (defined : Meanings R E) : Prop :=
  ∀ number body, bodies[number]? = some body → ∀ environment values, Sorted w.I values body.domain →
    (∀ i (h : i < values.length), environment i = values[i]) →
      (w.at environment).value body.term = defined number values

variable {bodies : Bodies} {defined : Meanings R E}

theorem call_post {function arguments} (mean : BodiesMean w bodies defined) :
    Post w (call bodies function arguments) (w.value · =
      if function.isDefined then defined function.number (arguments.map w.value)
      else w.I.function function.number function.range (arguments.map w.value)) := by
  have substituted {values term} :=
    substitute_post (w := w) (values := values) (fuel := plenty) (term := term) (done := {}) _ rfl (by simp)
  unfold call
  cases function.isDefined <;> simp only [Bool.not_true, Bool.not_false, Bool.false_eq_true, if_true, if_false]
  all_goals run [convertAll_post, substituted]
  · next same => exact same.1 ▸ intern_post
  · next found _ same _ => exact mean _ _ found w.environment _ same.2 (by simp_all [← same.1])
  · next found _ same _ _ h => exact h.1.trans (mean _ _ found _ _ same.2 (by simp_all [environmentOf]))

def VariablesMean (w : World R E) (variables : Variables) (valuation : Valuation R E) : Prop :=
  ∀ name l, variables[name]? = some l → w.value l = valuation name

theorem VariablesMean.empty : VariablesMean w {} .empty := by simp [VariablesMean]

theorem VariablesMean.bind {variables valuation} (mean : VariablesMean w variables valuation) (names values) :
    VariablesMean w (variables.bind names values) (valuation.bind names (values.map w.value)) := by
  induction names generalizing variables valuation values with
  | nil => exact mean
  | cons name names ih =>
    cases values with
    | nil => exact mean
    | cons value values =>
      refine ih (fun other l => ?_) values
      have := mean other l
      simp only [Std.TreeMap.getElem?_insert, Std.LawfulEqOrd.compare_eq_iff_eq]
      grind

mutual

theorem translate_post {variables valuation} (mean : BodiesMean w bodies defined)
    (bound : VariablesMean w variables valuation) :
    ∀ term, Post w (translate bodies variables term) (w.value · = term.value w.I defined valuation)
  | .operator _ arguments => by
    rw [translate, Term.value]
    exact .bind ((translateAll_post mean bound arguments).mono fun _ same => same ▸ apply_post)
  | .call _ arguments => by
    rw [translate, Term.value]
    exact .bind ((translateAll_post mean bound arguments).mono fun _ same => same ▸ call_post mean)
  | .variable name => by
    rw [translate, Term.value]; run
    exact bound _ _ ‹_›
  | .let names values body => by
    rw [translate, Term.value]
    exact .bind ((translateAll_post mean bound values).mono fun _ same =>
      same ▸ translate_post mean (bound.bind _ _) body)

theorem translateAll_post {variables valuation} (mean : BodiesMean w bodies defined)
    (bound : VariablesMean w variables valuation) :
    ∀ terms, Post w (translateAll bodies variables terms) (·.map w.value = terms.map (Term.value w.I defined valuation))
  | [] => .pure rfl
  | first :: rest => by
    rw [translateAll]
    run [translate_post mean bound first, translateAll_post mean bound rest]
    simp [*]

end

theorem translateFormula_post {definitions term} (mean : BodiesMean w bodies (meanings w.I definitions)) :
    Post w (translateFormula bodies term) fun l => w.Holds l ↔ Formula.Holds w.I ⟨definitions, term⟩ := by
  unfold translateFormula; run [translate_post mean .empty _]
  next same =>
  exact convert_post.mono fun l ⟨converted, sorted⟩ =>
    World.holds_iff (by rw [converted, Formula.Holds, ← same]; exact hasSort_bool.1 sorted)

theorem parametersFrom_post {values sorts start} (sorted : Sorted w.I values sorts)
    (given : ∀ i (h : i < values.length), w.environment (start + i) = values[i]) :
    Post w (parametersFrom start sorts) (·.map w.value = values) := by
  induction sorted generalizing start with
  | nil => exact .pure rfl
  | cons has _ ih =>
    have first := given 0 (by simp)
    have rest := ih (start := start + 1) fun i h => by
      rw [Nat.add_assoc, Nat.add_comm 1]; exact given (i + 1) (by simpa)
    unfold parametersFrom; run [intern_post, rest]
    simp_all [headValue]

theorem define_post {earlier} (mean : BodiesMean w bodies (meanings w.I earlier)) (definitions) :
    Post w (define bodies definitions) (BodiesMean w · (meanings w.I (definitions ++ earlier))) := by
  induction definitions with
  | nil => exact .pure mean
  | cons last definitions ih =>
    refine .bind (ih.mono fun bodies mean => ?_)
    -- The same run is looked at in every environment.
    refine .all fun number => .all fun body => ?_
    by_cases isLast : number = last.function.number
    case neg =>
      run [Post.any]
      intro found
      simpa [meanings, isLast] using mean number body (by grind)
    refine Post.mono (P := fun result => ∀ environment values, Sorted w.I values body.domain →
      (∀ i (h : i < values.length), environment i = values[i]) → result[number]? = some body →
      (w.at environment).value body.term = meanings w.I (last :: definitions ++ earlier) number values) ?_
      fun _ h found _ _ sorted given => h _ _ sorted given found
    refine .all fun environment => .all fun values => .all fun sorted => .all fun given =>
      .ofAt (environment := environment) ?_
    by_cases sameDomain : body.domain = last.function.domain
    case neg => run [Post.any]; grind
    refine .bind ((parametersFrom_post (values := values) (sameDomain ▸ sorted) (by simpa [World.at] using given)).mono
      fun parameters same => ?_)
    refine .bind ((translate_post (w := w.at environment) mean (VariablesMean.empty.bind _ _) _).mono
      fun _ translated => ?_)
    refine .bind (convert_post.mono fun _ converted => .pure fun found => ?_)
    obtain rfl : _ = body := by simpa [isLast] using found
    simp [meanings, isLast, converted.1, translated, same]

end Proofs
