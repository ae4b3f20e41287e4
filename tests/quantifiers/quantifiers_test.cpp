// Each technique of instantiation on a problem that needs it, and random quantified problems against z3.
#include "tests/support/catch.hpp"
#include "tests/support/differential.hpp"
#include "tests/support/programs.hpp"

namespace probant::test {
namespace {

const std::string kSymbols =
    "(declare-sort U 0) (declare-const a U) (declare-const b U) (declare-const c U) (declare-fun f (U) U)"
    "(declare-fun g (U U) U) (declare-fun P (U) Bool) (declare-fun R (U U) Bool) (declare-fun h (Int) Int)"
    "(declare-fun N (Int) Bool) (declare-const i Int) (declare-const j Int) (declare-const p Bool)\n";

std::string answers(const std::string& script, std::vector<std::string> flags = {}) {
  flags.insert(flags.end(), {"--steps", "200000"});
  return certified_answers(kSymbols + script, flags);
}

std::string by_matching(const std::string& assertions) {
  return answers(assertions + "(check-sat)",
                 {"--enumerate=0", "--finite-models=0", "--model-based=0", "--compute-calls=0"});
}

TEST_CASE("matching") {
  for (const std::string problem : {
           "(assert (forall ((x U)) (P (g (f x) x)))) (assert (= (f a) (f b) c)) (assert (not (P (g c b))))",
           "(assert (forall ((x U) (y U) (z U)) (=> (R x y) (R y z) (R x z)))) (assert (and (R a b) (R b c) (R c (f "
           "a)) (not (R a (f a)))))",
           "(assert (forall ((x Int)) (< 0 (h (+ x 1))))) (assert (< (h i) 0))",
           "(assert (forall ((x U)) (! (P (g x c)) :pattern ((g x c))))) (assert (= c (f a))) (assert (not (P (g b (f "
           "a)))))",
           "(assert (forall ((x Int)) (! (< (h x) 0) :pattern ((N x) (h x))))) (assert (and (N i) (<= i j i) (< 0 (h "
           "j))))",
           "(assert (forall ((x U)) (or p (forall ((y U)) (R x y))))) (assert (not p)) (assert (not (R a b)))",
           "(assert (= p (exists ((x U)) (P x)))) (assert (xor p (not (forall ((y U)) (not (P y))))))",
           "(assert (forall ((x U)) (R x (f x)))) (assert (forall ((x U)) (=> (P x) (P (f x))))) (assert (P a)) "
           "(assert (not (P (f (f (f (f (f (f a)))))))))",
           "(declare-const m (Array Int Int)) (assert (forall ((x Int)) (< 0 (select m x)))) (assert (< (select (store "
           "m i 1) j) 0))",
           "(declare-const m (Array Int Int)) (assert (forall ((x Int)) (< 0 (select (store m i 1) x))))"
           "(assert (distinct i j)) (assert (< (select m j) 0))",
           "(define-fun-rec sum ((n Int)) Int (ite (<= n 0) 0 (+ n (sum (- n 1))))) (assert (distinct (sum 20) 210))",
           "(define-funs-rec ((even ((n Int)) Bool) (odd ((n Int)) Bool)) ((or (= n 0) (odd (- n 1))) (and (> n 0) "
           "(even (- n 1))))) (assert (odd 6))",
       }) {
    INFO(problem);
    CHECK(by_matching(problem) == "unsat");
  }
}

TEST_CASE("a match is not lost to an instance on a term that was equal for a while") {
  const std::string script = R"(
    (declare-sort U 0) (declare-fun f (U) U) (declare-fun P (U) Bool) (declare-fun R (U U) Bool)
    (declare-const k0 U) (declare-const k1 U) (declare-const k2 U) (declare-const k3 U) (declare-const k4 U)
    (assert (forall ((x U)) (! (R x (f x)) :pattern ((f x)))))
    (assert (or (not (P k4)) (P k1))) (assert (not (R k1 (f k4)))) (assert (or (= k0 k3) (P (f k0))))
    (assert (or (not (= k4 k2)) (R k0 (f k3)))) (assert (not (R k0 (f k1))))
    (assert (or (not (R k0 (f k0))) (= k1 k4))) (assert (or (P k1) (= k2 k4))) (assert (or (P k2) (P k3)))
    (assert (not (R k4 (f k3)))) (assert (or (not (P k3)) (not (P (f k0))))) (check-sat))";
  CHECK(certified_answers(script, {"--patterns-only=1", GENERATE("--goal-order=0", "--goal-order=1")}) == "unsat");
}

TEST_CASE("in the order of the goal, a round does not wait for what is irrelevant") {
  std::string script =
      kSymbols + "(assert (forall ((x U)) (! (P x) :pattern ((P x))))) (assert (not (P a))) (assert p)";
  for (int number = 0; number < 200; ++number) {
    const std::string name = "q" + std::to_string(number);
    script += "(declare-const " + name + " U) (assert (or (R a b) (and (R " + name + " a) (R " + name + " b))))";
  }
  script += "(check-sat-assuming ((R a b)))";
  const auto decisions = [&](const char* order) {
    return counter(script, "sat.decisions", {"--patterns-only=1", order});
  };
  CHECK(decisions("--goal-order=0") >= 200);
  CHECK(decisions("--goal-order=1") < 20);
}

TEST_CASE("enumeration finds what no trigger matches") {
  const std::string problem = "(assert (forall ((x Int)) (or (< x i) (> x j)))) (assert (< i j))";
  CHECK(by_matching(problem) == "unknown");
  CHECK(answers(problem + "(check-sat)", {"--model-based=0"}) == "unsat");
}

TEST_CASE("arrays that differ do so at an index, which quantifiers speak of") {
  const std::string arrays =
      "(declare-const u (Array Int Int)) (declare-const v (Array Int Int)) (assert (distinct u v))"
      "(assert (forall ((x Int)) (= (select u x) (h x)))) (assert (forall ((x Int)) (= (select v x) (h x))))";
  CHECK(by_matching(arrays) == "unsat");
}

TEST_CASE("sorts are instantiated by matching") {
  const std::string lists =
      "(declare-datatype List (par (T) ((nil) (cons (head T) (tail (List T))))))"
      "(define-fun-rec size (par (T) ((l (List T))) Int (match l ((nil 0) ((cons x rest) (+ 1 (size rest)))))))";
  CHECK(by_matching(lists + "(assert (distinct (+ (size (cons a (as nil (List U)))) (size (as nil (List Int)))) 1))") ==
        "unsat");
  const std::string cast = "(declare-fun cast (par (A B) (A) B))";
  CHECK(answers(cast + "(assert (= ((as cast Int) a) 1)) (assert (= ((as cast Real) a) 0.5)) (check-sat)") == "sat");
  CHECK(answers("(assert (par (A) (forall ((x A) (y A)) (= x y)))) (check-sat)") == "unsat");
  CHECK(answers("(assert (par (A) (forall ((x A)) (= x x)))) (check-sat)") == "unknown");
}

TEST_CASE("instances of polymorphic constants are not interchangeable") {
  CHECK(answers("(declare-const one (par (A) A)) (declare-const other (par (A) A)) (declare-fun Q (par (A) (A) Bool))"
                "(assert (par (A) (Q (as one A)))) (assert (not (Q a)))"
                "(assert (or (= a (as one U)) (= a (as other U)))) (check-sat)") == "unknown");
}

TEST_CASE("sat needs a model that the checker can evaluate, or a proof that it is one") {
  const std::string cycle =
      "(assert (forall ((x U)) (and (distinct x (f x) (f (f x))) (= x (f (f (f (f (f x))))))))) (check-sat)";
  CHECK(answers(cycle) == "sat");
  for (const std::string formula :
       {"(forall ((x Int)) (N x))", "(or true (forall ((x Int)) (N x)))", "(= p (forall ((x Int)) (N x)))"}) {
    CHECK(answers("(assert " + formula + ") (check-sat)", {"--model-based=0"}) == "unknown");
    CHECK(answers("(assert " + formula + ") (check-sat)") == "sat");
  }
  CHECK(answers("(assert (forall ((x U) (y U)) (and (distinct (f x) a) (=> (= (f x) (f y)) (= x y))))) (check-sat)") ==
        "unknown");
}

TEST_CASE("a constant under a binder may be solved for in an inner scope") {
  CHECK(answers("(assert (forall ((x U)) (R x c))) (check-sat) (push) (assert (= c (f a))) (assert (not (R b (f a))))"
                "(check-sat) (pop) (assert (not (R b (f a)))) (check-sat)") == "sat unsat sat");
}

TEST_CASE("faults in binders are reported with their place") {
  const Scratch scratch;
  for (const auto& [command, message] : std::vector<std::pair<std::string, std::string>>{
           {"(assert (forall ((x U)) x))", "the body of a quantifier must have sort Bool"},
           {"(assert (forall ((x U) (x U)) p))", "is bound twice"},
           {"(assert (forall ((x U)) (! p :pattern ((f i)))))", "argument 1 of 'f'"},
           {"(assert (or p (par (A) p)))", "'par' must be at the top"},
           {"(define-fun q () Bool (par (A) p))", "'par' must be at the top"},
           {"(declare-const any (par (A) A)) (assert (= any a))", "is ambiguous"},
           {"(define-fun q (par (A) () Bool (forall ((x A)) p)))", "sorts lack"},
           {"(check-sat) (get-value ((forall ((x Int)) (N x))))", "over Int cannot be evaluated"},
       }) {
    const Run result = run({program("probant"), scratch.write("input.smt2", kSymbols + command)});
    INFO(result.out << result.err);
    CHECK(result.code == 1);
    CHECK(contains(result.out + result.err, message));
    CHECK(contains(result.out + result.err, ":2:"));
  }
}

/// Formulas over few names, so that variables hide each other and constants.
class QuantifiedFormulas {
 public:
  explicit QuantifiedFormulas(Random& random) : random_(random) {}

  std::string term(int depth) {
    if (depth <= 0 || random_.below(3) != 0) return pick(random_, {"a", "b", "c"});
    const std::string first = term(depth - 1);
    return random_.below(4) != 0 ? "(f " + first + ")" : "(ite " + formula(depth - 1) + " " + first + " a)";
  }

  std::string formula(int depth) {
    const auto binary = [](const std::string& head, const auto& make) {
      const std::string first = make();
      return "(" + head + " " + first + " " + make() + ")";
    };
    switch (random_.below(depth <= 0 ? 3 : 11)) {
      case 0: return "(P " + term(depth) + ")";
      case 1:
      case 2: return binary(pick(random_, {"R", "=", "distinct", "seen"}), [&] { return term(1); });
      case 3: return "(not " + formula(depth - 1) + ")";
      case 4:
      case 5:
      case 6: return binary(pick(random_, {"and", "or", "=>", "=", "xor"}), [&] { return formula(depth - 1); });
      case 7: return with_body("(let ((b " + term(1) + ")) ", depth);
      default: {
        const std::string binder = pick(random_, {"(forall ", "(forall ", "(exists "});
        return with_body(binder + pick(random_, {"((a U)) ", "((b U)) ", "((c U) (a U)) "}), depth);
      }
    }
  }

 private:
  std::string with_body(const std::string& start, int depth) { return start + formula(depth - 1) + ")"; }

  Random& random_;
};

/// With at most three elements, z3 decides it too.
std::string random_quantified_script(Random& random) {
  QuantifiedFormulas make(random);
  std::string script = kSymbols +
                       "(define-fun seen ((x U) (y U)) Bool (exists ((a U)) (and (R x a) (R a y))))"
                       "(assert (forall ((x U)) (or (= x a) (= x b) (= x c))))\n";
  for (int query = 0, depth = 0; query < 4; ++query) {
    if (depth > 0 && random.below(2) == 0) script += (--depth, "(pop 1)");
    if (random.below(2) == 0) script += (++depth, "(push 1)");
    for (int count = 0; count < 2; ++count) script += "(assert " + make.formula(4) + ")\n";
    script += random.below(4) == 0 ? "(check-sat-assuming (p))\n" : "(check-sat)\n";
  }
  return script;
}

TEST_CASE("random quantified scripts") {
  const std::string option = GENERATE("--seed=0", "--relevancy=0", "--entailment=0", "--goal-order=2");
  const Tally tally = compare_with_z3(6, random_quantified_script, {option});
  CHECK(tally.unknown == 0);
  CHECK(tally.sat > 2);
  CHECK(tally.unsat > 2);
}

/// Clauses, some of them quantified, between many queries.
std::string random_dialogue(Random& random) {
  const auto constant = [&] { return pick(random, {"a", "b", "c", "(f a)", "(f b)"}); };
  const auto atom = [&](const std::function<std::string()>& term) {
    const std::string first = term();
    return random.coin() ? "(P " + first + ")" : "(" + pick(random, {"R", "R", "="}) + " " + first + " " + term() + ")";
  };
  const auto literal = [&](const std::function<std::string()>& term) {
    return random.coin() ? "(not " + atom(term) + ")" : atom(term);
  };
  const auto clause = [&](const std::function<std::string()>& term) {
    const std::string first = literal(term);
    return random.below(3) == 0 ? first : "(or " + first + " " + literal(term) + ")";
  };
  const auto assertion = [&] {
    if (random.below(3) != 0) return "(assert " + clause(constant) + ")\n";
    const std::string body = clause([&] { return random.below(4) == 0 ? constant() : pick(random, {"x", "y"}); });
    return "(assert (or p (forall ((x U) (y U)) " + body + ")))\n";
  };
  std::string script = kSymbols + "(assert (forall ((x U)) (! (R x (f x)) :pattern ((f x))))) (assert (not p))";
  for (int query = 0, depth = 0; query < 12; ++query) {
    for (; depth > 0 && random.below(3) != 0; --depth) script += "(pop 1)";
    if (random.below(4) == 0) script += assertion();
    for (script += "(push 1)", ++depth; random.below(4) != 0;) script += assertion();
    script += random.below(4) == 0 ? "(check-sat-assuming ((P a)))\n" : "(check-sat)\n";
  }
  return script;
}

TEST_CASE("random dialogues, in which quantifiers and their instances outlive scopes") {
  const Tally tally = compare_with_z3(10, random_dialogue, {GENERATE("--goal-order=0", "--goal-order=2")});
  CHECK(tally.unknown == 0);
  CHECK(tally.sat > 10);
  CHECK(tally.unsat > 10);
}

}  // namespace
}  // namespace probant::test
