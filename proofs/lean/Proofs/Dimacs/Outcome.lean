import Program
import Proofs.Dimacs.Lrat
import Proofs.Outcome

/-! # The verdict on a DIMACS formula -/
namespace Proofs.Dimacs
open Program Program.Dimacs Spec.Dimacs

variable {formula : Formula}

theorem clausesOf_nonzero {variables current done words clauses}
    (h : clausesOf variables current done words = .ok clauses)
    (_ : 0 ∉ current) (_ : ∀ clause ∈ done, 0 ∉ clause) : ∀ clause ∈ clauses, 0 ∉ clause := by
  fun_induction clausesOf <;> grind

theorem read_nonzero {text} (h : Spec.Dimacs.read text = .ok formula) : ∀ clause ∈ formula.clauses, 0 ∉ clause := by
  unfold Spec.Dimacs.read at h
  simp only [bind, Except.bind] at h
  repeat' split at h
  all_goals cases h
  exact clausesOf_nonzero ‹_› (by simp) (by simp)

theorem satisfies_sound {marks} (h : satisfies marks formula) : formula.Satisfiable := by
  refine ⟨fun number => marks.has (2 * number), fun clause member => ?_⟩
  obtain ⟨literal, member, one⟩ := List.any_eq_true.1 (List.all_eq_true.1 h clause member)
  exact ⟨literal, member, by unfold LiteralHolds; grind⟩

/-- The assignment, as values of the Boolean constants. -/
noncomputable def interpretationOf (assignment : Nat → Prop) : Spec.Interpretation Rat Nat :=
  { Proofs.interpretationOf {} with
    function number range arguments :=
      if range = .bool then .truth (assignment number) else (Proofs.interpretationOf {}).function number range arguments
    function_sorted _ _ _ := by
      split
      · subst_vars; exact ⟨_, rfl⟩
      · exact (Proofs.interpretationOf {}).function_sorted .. }

variable {w : World Rat Nat} {assignment : Nat → Prop}

theorem literalOf_post {literal} (isAssignment : w.I = interpretationOf assignment) :
    Post w (literalOf literal) (w.Holds · ↔ LiteralHolds assignment literal) := by
  unfold literalOf variableOf; run [intern_post]
  next positive value =>
  have := World.holds_iff (p :=
    assignment literal.natAbs) (value.trans (by simp [isAssignment, headValue, interpretationOf]))
  unfold LiteralHolds; split <;> simp [this]

/-- In the world of a satisfying assignment, no refutation gets through. -/
theorem conclude_unsat {certificate} (isAssignment : w.I = interpretationOf assignment)
    (all : ∀ clause ∈ formula.clauses, ∃ literal ∈ clause, LiteralHolds assignment literal) :
    Post w (conclude formula certificate) (·.1 ≠ .unsat) := by
  have loaded := fold_post (w := w) (action := addClause) (fun clauses _ => ClausesFollow w {} clauses) (fun _ _ => ())
    (list := formula.clauses) (x := ()) (fun _ _ clause member follow => by
      unfold addClause; run [map_post fun _ => literalOf_post isAssignment]
      have := Paired.left ‹_›; have := all clause member
      exact follow.push (.inl (by simp; grind))) Derives.empty.clauses
  unfold conclude; split
  · exact .refuse
  refine .bind (Post.any.mono fun _ _ => .bind (loaded.mono fun _ follow => ?_))
  refine .bind (((Derives.start follow).segment (by decide)).mono fun _ derives => ?_)
  run [derives.liveClause] <;> try simp
  next follows empty =>
  obtain ⟨_, member, _⟩ := follows (Mirrors.empty.assumed nofun)
  simp_all

theorem conclude_sat {certificate} : Post w (conclude formula certificate) (·.1 = .sat → formula.Satisfiable) := by
  unfold conclude
  run [Post.any (action := Build.fold _ _ _), Post.any (action := steps _),
    Post.any (action := Derivation.liveClause _ _ _ _)]
  all_goals try simp
  exact satisfies_sound ‹_›

theorem checkDimacsCertificate_sound {certificate} :
    Sound (checkDimacsCertificate formula certificate) [some (.dimacs formula)] := by
  unfold checkDimacsCertificate; split
  · exact .refused
  next verdict _ table isOk =>
  have grown := (conclude formula certificate .initial).2 _ _ isOk
  have right : Right verdict (some (.dimacs formula)) := by
    refine ⟨_, rfl, fun isUnsat ⟨assignment, all⟩ => ?_, ?_⟩
    · obtain ⟨w, isAssignment, fits⟩ := exists_world (interpretationOf assignment) grown
      exact (conclude_unsat isAssignment all).elim _ _ _ isOk fits isUnsat
    · obtain ⟨w, _, fits⟩ := exists_world (interpretationOf fun _ => True) grown
      exact conclude_sat.elim _ _ _ isOk fits
  split <;> exact .cons right .finished

theorem checkDimacs_sound {text evidence} (isRead : Spec.Dimacs.read text = .ok formula) :
    Sound (checkDimacs formula evidence) [some (.dimacs formula)] := by
  unfold checkDimacs
  extract_lets
  repeat' split
  any_goals exact .refused
  · exact .cons ⟨_, rfl, fun _ => Lrat.check_sound ‹_› (read_nonzero isRead), nofun⟩ .finished
  · exact .cons ⟨_, rfl, nofun, fun _ => satisfies_sound ‹_›⟩ .finished
  · exact checkDimacsCertificate_sound

end Proofs.Dimacs
