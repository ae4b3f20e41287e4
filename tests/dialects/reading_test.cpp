// The solver reads the dialects of verifiers as the checker does, and as z3 does.
#include "tests/support/catch.hpp"
#include "tests/support/differential.hpp"
#include "tests/support/programs.hpp"

namespace probant::test {
namespace {

class DialectScript {
 public:
  explicit DialectScript(Random& random) : random_(random) {}

  std::string text() {
    std::string script =
        "(declare-const p Bool) (declare-const q Bool) (declare-const i Int) (declare-const j Int)"
        "(declare-const v (_ BitVec 3)) (declare-const w (_ BitVec 3)) (declare-const m (Array Int Bool Int))"
        "(declare-fun f (Int) Int) (declare-fun f (Bool) Int)"
        "(declare-datatypes () ((D none (pair (left Int) (right Bool))))) (declare-const d D)\n";
    for (int query = 0; query < 5; ++query) script += "(assert " + formula(3) + ") (check-sat)\n";
    return script;
  }

 private:
  /// Replaces each capital that stands for a kind of term.
  std::string fill(const std::string& form, int depth) {
    std::string text;
    for (const char byte : form) {
      text += byte == 'P'   ? formula(depth)
              : byte == 'N' ? number(depth)
              : byte == 'W' ? word(depth)
                            : std::string(1, byte);
    }
    return text;
  }
  std::string formula(int depth) {
    if (depth == 0) return pick(random_, {"p", "q", "(not p)", "(is-pair d)"});
    return fill(pick(random_, {"(implies P P)", "(iff P P)", "(not P)", "((_ at-most 1) P P P)",
                               "((_ at-least 2) P P P)", "((_ pble 3 2 2) P P)", "((_ pbge 3 1 2) P P)",
                               "((_ pbeq 2 1 2) P P)", "(= N N)", "(< N N)", "(= W W)", "(bvumul_noovfl W W)",
                               "(= (bvredor W) (bvredand W))", "(= d ((_ update-field left) d N))"}),
                depth - 1);
  }
  std::string number(int depth) {
    if (depth == 0) return pick(random_, {"i", "j", "-3", "2", "(left d)"});
    return fill(pick(random_, {"(if P N N)", "(rem N 3)", "(rem N -2)", "(f N)", "(f P)", "(select m N P)",
                               "(select (store m N P N) N P)"}),
                depth - 1);
  }
  std::string word(int depth) {
    if (depth == 0) return pick(random_, {"v", "w", "#b101", "#b011"});
    return fill(pick(random_, {"(ext_rotate_left W W)", "(ext_rotate_right W W)", "(bvudiv_i W #b011)",
                               "(bvsrem_i W #b110)", "(bvsmod_i W #b110)"}),
                depth - 1);
  }

  Random& random_;
};

TEST_CASE("random scripts in the dialects have z3's answers") {
  const Tally tally = compare_with_z3(40, [](Random& random) { return DialectScript(random).text(); });
  CHECK(tally.sat > 40);
  CHECK(tally.unsat > 10);
  CHECK(tally.unknown == 0);
}

void expect_valid(const std::string& declarations, const std::string& formula) {
  INFO(formula);
  CHECK(certified_answers(declarations + "(assert (not " + formula + ")) (check-sat)") == "unsat");
}

TEST_CASE("the operators that z3 4.8 lacks, or reads otherwise, have their meaning") {
  const std::string words =
      "(declare-const v (_ BitVec 4)) (declare-const w (_ BitVec 4)) (declare-const i Int)"
      "(define-const wide (_ BitVec 8) (bvmul ((_ sign_extend 4) v) ((_ sign_extend 4) w)))";
  expect_valid(words, "(= (bvsmul_noovfl v w) (bvsle wide #x07))");
  expect_valid(words, "(= (bvsmul_noudfl v w) (bvsge wide #xf8))");
  expect_valid(words, "(bvule (bvite (bvultbv v w) v w) v)");
  expect_valid(words, "(bvsle (bvite (bvsltbv v w) v w) v)");
  expect_valid(words, "(and (= (bvurem_i v #x0) v) (= (bvsdiv_i #x1 #x0) #xf))");
  expect_valid(words, "(=> (= i -2) (= (^ i 3) (- (** 2 3.0))))");
  expect_valid(words, "(= (select ((as const (Array Int Bool Real)) 1) i true) 1.0)");
}

TEST_CASE("a lambda takes the variables around it, and lasts as long as its scope") {
  const std::string shift =
      "(declare-const a (Array Int Int))"
      "(define-fun shift ((b (Array Int Int)) (unused Bool) (n Int)) (Array Int Int)"
      "  (lambda ((k Int)) (select b (+ k n))))";
  expect_valid(shift, "(= (select (shift (shift a true 1) false 2) 0) (select a 3))");
  expect_valid("", "(forall ((n Int)) (= (select (lambda ((k Int)) (lambda ((l Int)) (- k l n))) 5 3) (- 2 n)))");
  const std::string scoped = "(push 1) (assert (select (lambda ((k Bool)) (not k)) true)) (check-sat) (pop 1)";
  CHECK(certified_answers(scoped + scoped + "(check-sat (select (lambda ((k Bool)) k) true))") == "unsat unsat sat");
}

TEST_CASE("an overloaded name has a model for each declaration, until its scope ends") {
  const std::string script =
      "(declare-const c Int) (assert (> c 4)) (push 1) (declare-const c Bool) (declare-fun c (Real) Int)"
      "(assert (and (as c Bool) (= (c 1) (as c Int)))) (check-sat) (get-model) (eval (c 1.0) :completion true) (pop 1)"
      "(assert (< c 5)) (check-sat-using smt)";
  const Run result = run({program("probant")}, script);
  CHECK(result.code == 0);
  CHECK(
      contains(result.out, "(define-fun c () Int 5)\n  (define-fun c () Bool true)\n  (define-fun c ((x!0 Real)) Int"));
  CHECK(result.out.ends_with(")\n5\nunsat\n"));
}

TEST_CASE("a function of a regular expression has no model") {
  const std::string strings =
      "(declare-const s String) (declare-fun in (String (RegEx String)) Bool) (declare-const r RegLan)";
  CHECK(certified_answers(strings + "(check-sat) (assert (in s r)) (check-sat) (assert (not (in s r))) (check-sat)") ==
        "sat unknown unsat");
}

TEST_CASE("what is ambiguous or malformed is an error with its place") {
  const std::vector<std::pair<std::string, std::string>> faults = {
      {"(declare-const c Int) (declare-const c Bool) (assert (= c c))", "1:57: 'c' has several declarations"},
      {"(declare-const c Int) (declare-const c Bool) (assert (c 1))", "1:54: no declaration of 'c'"},
      {"(declare-fun g (Int) Int) (declare-fun g (Real) Int)", "1:40: 'g' is already declared, and a call could be"},
      {"(assert (= 1 (^ 2 0)))", "1:14: an exponent must be"},
      {"(assert ((_ pble 1 1) true true))", "1:9: 'pble' takes 3 indices, not 2"},
      {"(declare-const r (RegEx Int))", "takes the sort String"},
      {"(declare-datatype T ((e) (n (s (Array T Int)))))", "1:19: the datatype 'T' is recursive through the index"},
      {"(check-sat) (get-value ((lambda ((k Int)) k)))", "has no value in the model"},
  };
  for (const auto& [script, message] : faults) {
    const Run result = run({program("probant")}, script + "(check-sat)");
    INFO(result.out << result.err);
    CHECK(contains(result.out, message));
    CHECK(result.out.ends_with("\nsat\n"));
  }
}

constexpr const char* kTrees =
    "(declare-datatypes ((T 0)) (((leaf (number Int)) (node (at (Array Int T))))))"
    "(declare-const s T) (declare-const t T) (declare-const a (Array Int T)) (declare-const i Int) (declare-const j "
    "Int)";

TEST_CASE("no value contains itself through an array") {
  const std::string trees = kTrees;
  CHECK(certified_answers(trees + "(assert (= t (node (store a i t)))) (check-sat)") == "unsat");
  CHECK(certified_answers(trees +
                          "(assert (= t (node (store (store a i s) j (leaf 0))))) (assert (= s (node (store a 0 t))))"
                          "(check-sat) (assert (< i j)) (check-sat)") == "sat unsat");
}

std::string random_tree(Random& random, int depth);

std::string random_forest(Random& random, int depth) {
  if (depth == 0 || random.below(3) == 0) return "a";
  const std::string tree = random_tree(random, depth - 1);
  if (random.coin()) return "(at " + tree + ")";
  const std::string index = pick(random, {"i", "j", "0"});
  return "(store " + random_forest(random, depth - 1) + " " + index + " " + tree + ")";
}

std::string random_tree(Random& random, int depth) {
  if (depth == 0 || random.below(4) == 0) return pick(random, {"s", "t", "(leaf i)"});
  const std::string forest = random_forest(random, depth - 1);
  return random.coin() ? "(node " + forest + ")" : "(select " + forest + " " + pick(random, {"i", "j", "0"}) + ")";
}

TEST_CASE("random problems over a datatype that recurs through arrays get certified answers") {
  std::string answers;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Random random(seed);
    std::string script = kTrees;
    for (int query = 0; query < 5; ++query) {
      const std::string relation = pick(random, {"=", "=", "distinct"});
      const std::string left = random_tree(random, 3);
      script.append("(assert (").append(relation).append(" ").append(left).append(" ");
      script.append(random_tree(random, 3)).append(")) (check-sat)\n");
    }
    INFO(script);
    answers += " " + certified_answers(script, {"--steps", "100000"});
  }
  CHECK(contains(answers, " sat"));
  CHECK(contains(answers, " unsat"));
  CHECK_FALSE(contains(answers, "unknown"));
}

}  // namespace
}  // namespace probant::test
