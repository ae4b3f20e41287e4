"""The faults that `./dev faults` plants in a copy of the solver.

Each replaces a piece of source that occurs once in its file. In the new text, PLANTED says whether the fault is on.
"""

from dataclasses import dataclass

DECLARATIONS = """
(declare-sort U 0) (declare-fun f (U) U) (declare-fun P (U) Bool) (declare-const a U) (declare-const b U)
(declare-const c U) (declare-const p Bool) (declare-const q Bool) (declare-const i Int) (declare-const j Int)
(declare-const x Real) (declare-const y Real) (declare-const row (Array Int Int))
(declare-const v (_ BitVec 4)) (declare-const w (_ BitVec 4))
(declare-const g Float16) (declare-const h Float16)
(declare-datatype List ((nil) (cons (head Int) (tail List)))) (declare-const list List)
"""


@dataclass(frozen=True)
class Fault:
    name: str
    path: str  # under solver/
    old: str
    new: str
    witness: str = ""  # DIMACS, or commands after DECLARATIONS, that run into the fault
    misleads: bool = True  # whether the unchecked solver gives wrong answers, and not just bad evidence for right ones
    falsehood: str = ""  # for a fault of a printer: what it prints for the witness unless the checker stops it


FAULTS = [
    Fault(
        "a learned clause loses literals",
        "sat/learner.cpp",
        "    if (uip.valid()) {\n      clause_.push_back(~uip);",
        "    if (PLANTED && level == 1) continue;\n    if (uip.valid()) {\n      clause_.push_back(~uip);",
    ),
    Fault(
        "the DIMACS reader loses signs",
        "input/dimacs.cpp",
        "static_cast<std::int32_t>(literal)",
        "static_cast<std::int32_t>(PLANTED ? variable : literal)",
    ),
    Fault(
        "a DIMACS model is inverted",
        "api/cnf_session.cpp",
        "? 0 : 1)",
        "!= PLANTED ? 0 : 1)",
        misleads=False,
    ),
    Fault(
        "negated assertions are lost",
        "api/context.cpp",
        "if (!retired_) engine().assert_formula(",
        "if (!retired_ && !(PLANTED && formula.negated())) engine().assert_formula(",
        "(assert p) (assert (not p)) (check-sat)",
    ),
    Fault(
        "assertions outlive pop",
        "api/context.cpp",
        "if (!retired_) leave_scope(stays_open);",
        "if (!retired_ && !PLANTED) leave_scope(stays_open);",
        "(assert p) (push 1) (assert (not p)) (check-sat) (pop 1) (check-sat)",
    ),
    Fault(
        "an ite is rewritten to its first branch",
        "engine/rewrite/core_rules.cpp",
        "if (then == otherwise)",
        "if (then == otherwise || PLANTED)",
        "(assert (distinct (ite p a b) a)) (check-sat)",
    ),
    Fault(
        "an explanation of equality loses a literal",
        "theories/egraph/explainer.cpp",
        "void Explainer::log() {",
        "void Explainer::log() {\n  if (PLANTED && !lemma_->literals.empty()) lemma_->literals.pop_back();",
        "(assert (or (= a b) (= a c))) (assert (distinct (f a) (f b))) (assert (distinct (f a) (f c))) (check-sat)",
        misleads=False,
    ),
    Fault(
        "congruence takes all declared functions for one",
        "theories/egraph/egraph_build.cpp",
        "declared_function(terms_.data(application))",
        "declared_function(PLANTED ? 0 : terms_.data(application))",
        "(declare-fun g (U) U) (assert (distinct (f a) (g a))) (check-sat)",
    ),
    Fault(
        "a multiplier is wrong",
        "theories/arithmetic/lemmas.cpp",
        "  fractions_.clear();",
        "  if (PLANTED) multipliers_[0] += 1;\n  fractions_.clear();",
        misleads=False,
    ),
    Fault(
        "an arithmetic conflict loses a premise",
        "theories/arithmetic/lemmas.cpp",
        "  lemma.id = prove({}, premises);",
        "  if (PLANTED) lemma.literals.pop_back();\n  lemma.id = prove({}, premises);",
        "(declare-const z Real) (define-const A Bool (< (+ x y) 0)) (define-const B Bool (> (+ x (* 2 z)) 1))"
        "(define-const C Bool (> (- y (* 2 z)) 1)) (check-sat-assuming (A B C))"
        "(check-sat-assuming (A B)) (check-sat-assuming (A C)) (check-sat-assuming (B C))",
    ),
    Fault(
        "a remainder is never 0",
        "theories/arithmetic/division.cpp",
        "terms.less_equal(zero, remainder)",
        "PLANTED ? terms.less(zero, remainder) : terms.less_equal(zero, remainder)",
        "(assert (= (mod i 3) 0)) (check-sat)",
    ),
    Fault(
        "to_int rounds up, in rewriting and in models",
        "theories/arithmetic/semantics.cpp",
        "terms.number(args[0]).floor()",
        "PLANTED ? terms.number(args[0]).ceil() : terms.number(args[0]).floor()",
        "(check-sat-assuming ((= (to_int 1.5) 2))) (check-sat-assuming ((= (to_int 1.5) 1)))",
    ),
    Fault(
        "a read skips the store at its own index",
        "theories/arrays/rules.cpp",
        "written != index &&",
        "(written != index || PLANTED) &&",
        "(assert (= (select row 1) 0)) (assert (= (select (store (store row 1 5) 2 6) 1) 5)) (check-sat)",
    ),
    Fault(
        "a constructor clashes with itself",
        "theories/datatypes/rules.cpp",
        "return to_fields(term);",
        "if (!PLANTED) return to_fields(term);",
        "(assert (= (cons i list) (cons j nil))) (check-sat)",
    ),
    Fault(
        "subtraction starts without its carry",
        "theories/bitvectors/circuits.cpp",
        "Term carry = kTrue;",
        "Term carry = PLANTED ? kFalse : kTrue;",
        "(assert (bvule v w)) (assert (bvule w v)) (check-sat)",
    ),
    Fault(
        "a Skolem term is an example, not a counterexample",
        "theories/quantifiers/instances.cpp",
        "add(~forall, ~body,",
        "add(~forall, PLANTED ? body : ~body,",
        "(assert (exists ((u U)) (P u))) (assert (forall ((u U)) (and (P u) (= (f u) u)))) (check-sat)",
    ),
    Fault(
        "a model has default values, in every theory",
        "terms/proof_log.cpp",
        "value != model.default_value(",
        "!PLANTED && value != model.default_value(",
        "(assert (= v #x1)) (check-sat)",
        misleads=False,
    ),
    Fault(
        "a core loses a member",
        "api/typed_solver.cpp",
        "context_->labels_of(outcome.core);",
        "context_->labels_of(outcome.core);\n  if (PLANTED && !core_.labels.empty()) core_.labels.pop_back();",
        "(assert (! p :named yes)) (assert (! (not p) :named no)) (check-sat)",
        misleads=False,
    ),
    Fault(
        "unsat is reported as sat",
        "api/typed_solver.cpp",
        "  answer_ = certifier_.end_query(outcome.result,",
        "  if (PLANTED && outcome.result == sat::Result::Unsat) outcome.result = sat::Result::Sat;\n"
        "  answer_ = certifier_.end_query(outcome.result,",
    ),
    Fault(
        "a printed number loses its sign",
        "theories/arithmetic/semantics.cpp",
        "return number.sign() < 0 && !signed_numeral",
        "return !PLANTED && number.sign() < 0 && !signed_numeral",
        "(assert (= i (- 3))) (check-sat) (get-value (i))",
        misleads=False,
        falsehood="((i 3))",
    ),
    Fault(
        "the range of a float forgets NaN",
        "theories/floats/ranges.cpp",
        "results.nan = results.nan || rank == nan;",
        "results.nan = !PLANTED && (results.nan || rank == nan);",
        "(declare-fun u (Float16) Float16) (assert (fp.isNaN (fp.mul RNE (u g) h))) (check-sat)",
    ),
    Fault(
        "a circuit takes the two zeros for different",
        "theories/floats/unfolding.cpp",
        "terms_.make_or({are_zeros(), in_order})",
        "terms_.make_or({PLANTED ? kFalse : are_zeros(), in_order})",
        "(assert (fp.eq g h)) (assert (distinct (fp.to_ieee_bv g) (fp.to_ieee_bv h))) (assert (< i j)) (check-sat)",
    ),
    Fault(
        "the bound on a rounding error is too small",
        "theories/floats/real_lemmas.cpp",
        "reals.constant(gap / 2)",
        "reals.constant(gap / (PLANTED ? 4 : 2))",
        "(assert (<= 0 x 1)) (assert (> (fp.to_real ((_ to_fp 5 11) RNE x)) (+ x 0.001))) (check-sat)",
        misleads=False,
    ),
    Fault(
        "a printed table loses its rows",
        "api/model_text.cpp",
        "if (value == otherwise) continue;",
        "if (PLANTED || value == otherwise) continue;",
        "(assert (P a)) (check-sat) (get-model)",
        misleads=False,
        falsehood="(define-fun P ((x!0 U)) Bool false)",
    ),
    Fault(
        "a parameter captures a constructor",
        "api/model_text.cpp",
        "while (is_declared(terms_, name))",
        "while (!PLANTED && is_declared(terms_, name))",
        "(declare-datatype D ((x!0) (x!1))) (declare-fun k (D) D) (assert (= (k x!0) x!1)) (check-sat) (get-model)",
        misleads=False,
        falsehood="(= x!0 x!0)",
    ),
    Fault(
        "the v lines are inverted",
        "api/cnf_session.cpp",
        '? " " : " -"',
        '!= PLANTED ? " " : " -"',
        "p cnf 2 2\n1 0\n-2 0\n",
        misleads=False,
        falsehood="v -1 2 0",
    ),
]
