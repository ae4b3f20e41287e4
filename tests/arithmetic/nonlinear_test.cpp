// The searches on products: an example that needs each, and random polynomial problems.
#include <map>
#include <string>
#include <vector>

#include "tests/support/catch.hpp"
#include "tests/support/differential.hpp"
#include "tests/support/programs.hpp"

namespace probant::test {
namespace {

const std::string kConstants =
    "(declare-const a Int)(declare-const b Int)(declare-const c Int)(declare-const d Int)"
    "(declare-const x Real)(declare-const y Real)(declare-const z Real)(declare-const w Real)\n";

/// The default of Debian's z3 in a dialogue can run for minutes on these, whatever its limit.
const std::string kTactic = "qfnra-nlsat";

std::string query(const std::string& formula) { return kConstants + "(assert " + formula + ")(check-sat)"; }

/// The flags that turn off all searches but one.
std::vector<std::string> only(const std::string& search) {
  std::vector<std::string> flags = {"--steps", "200000"};
  for (const std::string other : {"intervals", "lifting", "elimination", "roots", "digits", "coverings", "jumps"}) {
    if (other != search) flags.insert(flags.end(), {"--product-" + other, "0"});
  }
  return flags;
}

void check_refutes(const std::string& search, const std::string& count, const std::vector<std::string>& formulas) {
  for (const std::string& formula : formulas) {
    INFO(formula);
    CHECK(certified_answers(query(formula), only(search)) == "unsat");
    CHECK(counter(query(formula), count, only(search)) > 0);
  }
}

TEST_CASE("intervals refute through products, quotients and roots") {
  check_refutes("intervals", "products.empty-intervals",
                {
                    "(and (< (+ (* x x) (* y y) (* z z) (* w w)) 1.0) (> (* x y z w) 1.0))",
                    "(and (<= 2 a 3) (<= (- 5) b 7) (= c (* a b)) (> (* c c) 441))",
                    "(and (>= x 2.0) (<= (* x y) 6.0) (>= y 0.0) (> (* y y) 9.5))",
                    "(and (>= a 3) (<= (* a b) 10) (>= b 0) (> (* b b) 9))",
                    "(and (<= a 0) (>= (* a a) 10) (>= b 2) (> (* a b) (- 8)))",
                });
}

TEST_CASE("lifting finds squares, and products of constraints") {
  check_refutes("lifting", "products.liftings",
                {
                    "(< (+ (* x x) (* 9.0 y y)) (* 6.0 x y))",
                    "(< (+ (* x x) (* y y) (* z z)) (+ (* x y) (* y z) (* z x)))",
                    "(< (+ (* x x x x) (* 4.0 y y)) (* 4.0 x x y))",
                    "(and (> c 0) (<= 0 b c) (<= 0 a) (> (div (* a b) c) a))",
                    "(and (>= a 0) (> b 0) (> c 0) (distinct (div (div a c) b) (div a (* b c))))",
                    "(and (> a 0) (distinct (mod (+ (* a b) c) a) (mod c a)))",
                    "(and (> b 0) (<= a (* 9 b b)) (> (div a b) (* 9 b)))",
                    "(and (= (* x y) 1.0) (= (* x z) 1.0) (distinct y z))",
                });
}

TEST_CASE("elimination takes out a variable whose coefficients are polynomials") {
  check_refutes("elimination", "products.eliminations",
                {
                    "(and (> x y 0.0) (> (* z (+ x y)) (- (* x x) y))"
                    " (< (* z (+ x y) (+ x 1.0)) (* (- (* x x) y) (+ x 1.0))))",
                    "(and (> x 0.0) (> y 0.0) (= (* z (+ x y)) (- x y)) (> (* z (+ x (* 2.0 y))) (+ x y)))",
                });
}

TEST_CASE("elimination takes discriminants, and puts bounds into curves") {
  check_refutes("elimination", "products.eliminations",
                {
                    "(and (= (+ (* x x) (* y x) z) 0.0) (< (* y y) (* 4.0 z)))",
                    "(and (<= (+ (* x x) (* y y)) 2.0) (> (+ x (* 3.0 y)) 4.4721359549995794))",
                    "(and (= (* x y) 3.0) (> x 0.0) (< (+ (* y y y) (* x x)) 6.9))",
                });
}

TEST_CASE("roots decide one variable") {
  check_refutes("roots", "products.root-refutations",
                {
                    "(< (+ (* x x x x x x) (* (- 3.0) x x) 2.001) 0.0)",
                    "(and (= (* x x) 2.0) (< 1.41421356237309504880168873 x))",
                    "(and (= (* x x) 2.0) (= (* x x x) 2.82842712474619))",
                    // They share an irrational root, or have it twice.
                    "(and (>= (* x x) 2.0) (> x 0.0) (< (* x x x x) (+ (* x x) 2.0)))",
                    "(and (= (* x x x x x x x) (* 4.0 x)) (> x 0.0) (distinct (* x x x) 2.0))",
                    "(< (+ (* x x x x x x) (* (- 4.0) x x x x) (* 2.0 x x x) (* 4.0 x x) (* (- 4.0) x) 1.0) 0.0)",
                    // Only fractions satisfy these.
                    "(and (> (* a a a) 1000000000000000000) (< (* a a) 1000002000001))",
                    "(= (+ (* 2 a a a) (* (- 7) a a) (* 2 a) (- 7)) 0)",
                    "(and (= (* a a) (* 5 a)) (< 0 (* a a a) 125))",
                });
}

TEST_CASE("a bound counts as stated although a lemma has brought its atom first") {
  const std::string script = query("(= (* x x x x x x) 4.0)") + "(assert (< (* x x x) 2.0))(check-sat)";
  CHECK(certified_answers(script + "(assert (> x 0.0))(check-sat)") == "sat sat unsat");
  CHECK(certified_answers(script + "(check-sat-assuming ((> x 0.0)))") == "sat sat unsat");
}

TEST_CASE("coverings build models with irrational values") {
  std::vector<std::string> flags = only("coverings");
  flags.insert(flags.end(), {"--product-rounds", "0"});
  const auto with_function = [](const std::string& formula) { return "(declare-fun f (Real) Real)" + query(formula); };
  for (const char* formula : {
           "(= (* x x) 2.0)",
           "(and (= (* x x) 2.0) (= (* 3.0 y y y) 5.0) (= (* z z) (+ x y 7.0)) (> (f z) (f x) y))",
           "(and (= (+ (* x x) (* y y)) 1.0) (= (* x x x) y) (< x 0.0))",
           "(and (= (* x x) 2.0) (= (* y y) 8.0) (= (* z z) 3.0) (= (* w w) 6.0) (< (* x y) 0.0))",
           "(<= (+ (* (- (* x x) 2.0) (- (* x x) 2.0)) (* (- (* y y) x) (- (* y y) x))) 0.0)",
           "(and (= (/ 3.0 x) x) (> x 0.0) (= (/ x y) 5.0) (= y 0.0) (= (to_int (* 10.0 x)) a))",
           "(and (= (* x x x) (ite (> y 0.0) 2.0 3.0)) (distinct x y z) (= (* y x) (- 1.0)))",
       }) {
    INFO(formula);
    CHECK(certified_answers(with_function(formula), flags) == "sat");
    CHECK(counter(with_function(formula), "reals.solved-by-covering", flags) > 0);
  }
  const std::string branching = query("(and (= (* x x) 2.0) (< 100.0 (* x (to_real a)) 101.0))");
  CHECK(certified_answers(branching, flags) == "sat");
  const std::string clashing =
      with_function("(and (= (* x x) (* y y) 2.0) (distinct (f x) (f y)) (distinct (f (- x)) (f x)))");
  CHECK(certified_answers(clashing, flags) == "sat");
  CHECK(counter(clashing, "reals.congruences", flags) > 0);
}

TEST_CASE("local search jumps into a cell where all constraints hold") {
  std::vector<std::string> flags = only("jumps");
  flags.insert(flags.end(), {"--product-rounds", "0"});
  const std::string script =
      query("(and (> (* x x x y y z) (+ 1000.0 (* w w w w w))) (< (* x z w) (- 7.0)) (= (* x y) 3.0))");
  CHECK(certified_answers(script, flags) == "sat");
  CHECK(counter(script, "reals.solved-by-jumps", flags) == 1);
}

TEST_CASE("irrational values are printed as z3 prints them, in each model of a dialogue") {
  const Scratch scratch;
  const std::string script =
      "(declare-const x Real)(push 1)(assert (= (* x x) 2.0))(assert (> x 0.0))(check-sat)"
      "(get-value (x (- 1.0 x) (/ 1.0 x) (* x x) (to_int (* 100 x)) ((_ to_fp 5 11) RNE x)))(pop 1)"
      "(declare-fun + (Real) Real)(declare-const root-obj Real)(assert (= (* x x x) 0.5))(check-sat)(get-value (x))";
  for (const char* amends : {"0", "2"}) {
    CHECK(run({program("probant"), "--amend-models", amends, scratch.write("p.smt2", script)}).out ==
          "sat\n((x (root-obj (+ (^ x 2) (- 2)) 2)) ((- 1.0 x) (root-obj (+ (^ x 2) (* (- 2) x) (- 1)) 1)) "
          "((/ 1.0 x) (root-obj (+ (* 2 (^ x 2)) (- 1)) 2)) ((* x x) 2.0) ((to_int (* 100 x)) 141) "
          "(((_ to_fp 5 11) RNE x) (fp #b0 #b01111 #b0110101000)))\n"
          "sat\n((x (@root-obj (@+ (* 2 (^ x 3)) (- 1)) 1)))\n");
  }
}

TEST_CASE("explain gives irrational values in decimals") {
  const Scratch scratch;
  const std::string path = scratch.write(
      "p.smt2", query("(and (= (* x x) 2.0) (> x 0.0) (= (* 1000.0 y) (- 1.0 x)) (= z (* 1000000000000.0 x)))"));
  const std::string text = run({program("probant"), "explain", path}).out;
  CHECK(contains(text, "x = 1.414213562... (a root of x^2 - 2)\n"));
  CHECK(contains(text, "y = -0.0004142135623... (a root of 1000000*x^2 - 2000*x - 1)\n"));
  CHECK(contains(text, "z = 1414213562373.0... "));
}

TEST_CASE("goals with products are proved or refuted under quantifiers") {
  const std::string root =
      "(declare-fun g (Real) Real)(assert (forall ((r Real)) (=> (>= r 0.0) (and (>= (g r) 0.0) (= (* (g r) (g r)) "
      "r)))))";
  CHECK(certified_answers(root + query("(and (>= x y 0.0) (< (g x) (g y)))")) == "unsat");
  CHECK(certified_answers(query("(not (forall ((u Int) (v Int)) (=> (< 1 u v) (distinct (* u v) 10403))))")) == "sat");
  const std::string natural = "(declare-fun f (Int) Int)(assert (forall ((i Int)) (>= (f i) 0)))";
  CHECK(certified_answers(natural + query("(and (= (* (f a) (f b)) 10403) (< 1 (f a) (f b)))")) == "sat");
  // Its only counterexamples are irrational.
  CHECK(certified_answers(query("(not (forall ((u Real)) (distinct (* u u) 2.0)))")) == "unknown");
}

TEST_CASE("digits find models that tangents do not") {
  std::vector<std::string> flags = only("digits");
  flags.insert(flags.end(), {"--product-rounds", "0"});
  for (const char* formula : {
           "(and (< 1 a b) (= (* a b) 10403))",
           "(and (= (+ (* x x) (* y y)) 6.25) (> x y 0.0))",
           "(and (> a b 1000000) (< 0 (- (* a b) (* c 1000000000)) 900000000) (> c 5000))",
           "(and (= (div a b) 7) (= (mod a b) 5) (< b (- 6)) (= (* (/ x y) (to_real b)) 3.0) (> y 0.0))",
           "(and (= b 0) (= (div a b) 4) (= (mod a b) 9) (= (* a c) 6))",
       }) {
    INFO(formula);
    CHECK(certified_answers(query(formula), flags) == "sat");
    CHECK(counter(query(formula), "digits.models", flags) == 1);
  }
}

TEST_CASE("a search that cannot succeed ends by itself") {
  CHECK(certified_answers(query("(= (+ (* a a a) (* b b b) (* c c c)) 33)"), {"--product-rounds", "10"}) == "unknown");
}

std::string small_number(Random& random, int most) {
  const int value = static_cast<int>(random.below(2 * most + 1)) - most;
  return value < 0 ? "(- " + std::to_string(-value) + ")" : std::to_string(value);
}

std::string random_constraint(Random& random, const std::vector<std::string>& leaves) {
  if (random.below(3) == 0) {
    return "(" + pick(random, {"<", "<=", ">", ">="}) + " " + pick(random, leaves) + " " + small_number(random, 3) +
           ")";
  }
  std::string sum = "(+ 0";
  for (std::uint32_t terms = 1 + random.below(3); terms > 0; --terms) {
    sum += " (* " + small_number(random, 4);
    for (std::uint32_t degree = 1 + random.below(2) + random.below(2); degree > 0; --degree) {
      sum += " " + pick(random, leaves);
    }
    sum += ")";
  }
  return "(" + pick(random, {"<", "<=", ">", ">=", "<", ">", "="}) + " " + sum + ") " + small_number(random, 9) + ")";
}

std::string polynomial_systems(Random& random) {
  const std::vector<std::vector<std::string>> choices = {{"a", "b", "c"}, {"x", "y", "z"}, {"x", "y", "(to_real a)"}};
  const std::vector<std::string>& leaves = choices[random.below(3)];
  std::string script = kConstants + "(assert " + random_constraint(random, leaves) + ")\n";
  for (int queries = 0; queries < 4; ++queries) {
    script += "(push 1)";
    for (std::uint32_t count = 3 + random.below(4); count > 0; --count) {
      script += "(assert " + random_constraint(random, leaves) + ")\n";
    }
    script += "(check-sat)(pop 1)\n";
  }
  return script;
}

TEST_CASE("random polynomial problems") {
  const std::vector<std::string> flags = {"--steps", "20000"};
  std::map<std::string, int> counts = {
      {"products.empty-intervals", 0}, {"products.liftings", 0}, {"products.eliminations", 0}};
  const Tally tally = compare_with_z3(
      30,
      [&](Random& random) {
        std::string script = polynomial_systems(random);
        for (auto& [name, count] : counts) count += count == 0 ? counter_or_zero(script, name, flags) : 0;
        return script;
      },
      flags, kTactic);
  CHECK(tally.sat > 0);
  CHECK(tally.unsat > 0);
  CHECK(tally.sat + tally.unsat > 9 * tally.unknown);
  for (const auto& [name, count] : counts) {
    INFO(name);
    CHECK(count > 0);
  }
}

std::string random_polynomial(Random& random, const std::vector<std::string>& leaves, std::uint32_t degree) {
  std::string sum = "(+ " + small_number(random, 9);
  for (std::uint32_t terms = 1 + random.below(3); terms > 0; --terms) {
    sum += " (* " + small_number(random, 5);
    for (std::uint32_t factors = 1 + random.below(degree); factors > 0; --factors) sum += " " + pick(random, leaves);
    sum += ")";
  }
  return sum + ")";
}

/// Products of a few polynomials, so that roots are shared.
std::string problems_in_one_variable(Random& random) {
  const std::vector<std::string> leaf = {pick(random, {"x", "x", "a"})};
  std::vector<std::string> factors(3);
  for (std::string& factor : factors) factor = random_polynomial(random, leaf, 3);
  std::string script = kConstants;
  for (int queries = 0; queries < 4; ++queries) {
    script += "(push 1)";
    for (std::uint32_t count = 2 + random.below(2); count > 0; --count) {
      script += "(assert (" + pick(random, {"<", "<=", ">", ">=", "=", "distinct"}) + " (*";
      for (std::uint32_t parts = 2 + random.below(2); parts > 0; --parts) script += " " + pick(random, factors);
      script += ") " + pick(random, {"0", "0", "1"}) + "))";
    }
    script += "(check-sat)(pop 1)\n";
  }
  return script;
}

/// Requires that the counter rises in some script.
Tally compare_counting(int rounds, const std::function<std::string(Random&)>& generate, const std::string& name) {
  const std::vector<std::string> flags = {"--steps", "300000"};
  int count = 0;
  const Tally tally = compare_with_z3(
      rounds,
      [&](Random& random) {
        std::string script = generate(random);
        count += count == 0 ? counter_or_zero(script, name, flags) : 0;
        return script;
      },
      flags, kTactic);
  CHECK(count > 0);
  CHECK(tally.sat > 0);
  CHECK(tally.unsat > 0);
  return tally;
}

TEST_CASE("random problems in one variable are all decided") {
  CHECK(compare_counting(25, problems_in_one_variable, "products.root-refutations").unknown == 0);
}

TEST_CASE("random curves that meet in irrational points") {
  const auto curves = [](Random& random) {
    std::string script = kConstants;
    for (const char* relation : {"=", "=", "<", ">="}) {
      script +=
          std::string("(assert (") + relation + " " + random_polynomial(random, {"x", "y"}, 3) + " 0))(check-sat)\n";
    }
    return script;
  };
  const Tally tally = compare_counting(25, curves, "reals.solved-by-covering");
  CHECK(tally.sat + tally.unsat > 30 * tally.unknown);
}

TEST_CASE("random polynomial problems, with digits first") {
  const std::vector<std::string> flags = {
      "--steps", "20000", "--product-digits", "2", "--product-coverings", "0", "--product-jumps", "0"};
  int models = 0;
  const Tally tally = compare_with_z3(
      10,
      [&](Random& random) {
        std::string script = polynomial_systems(random);
        models += models == 0 ? counter_or_zero(script, "digits.models", flags) : 0;
        return script;
      },
      flags, kTactic);
  CHECK(tally.sat > 0);
  CHECK(models > 0);
}

}  // namespace
}  // namespace probant::test
