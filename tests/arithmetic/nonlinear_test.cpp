// The searches on products: an example that needs each, and random polynomial problems.
#include <map>
#include <string>
#include <vector>

#include "tests/support/catch.hpp"
#include "tests/support/differential.hpp"

namespace probant::test {
namespace {

const std::string kConstants =
    "(declare-const a Int)(declare-const b Int)(declare-const c Int)(declare-const d Int)"
    "(declare-const x Real)(declare-const y Real)(declare-const z Real)(declare-const w Real)\n";

std::string query(const std::string& formula) { return kConstants + "(assert " + formula + ")(check-sat)"; }

/// The flags that turn off all searches but one.
std::vector<std::string> only(const std::string& search) {
  std::vector<std::string> flags = {"--steps", "200000"};
  for (const std::string other : {"intervals", "lifting", "elimination", "digits"}) {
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
        for (auto& [name, count] : counts) count += count == 0 ? counter(script, name, flags) : 0;
        return script;
      },
      flags);
  CHECK(tally.sat > 0);
  CHECK(tally.unsat > 0);
  CHECK(tally.sat + tally.unsat > 9 * tally.unknown);
  for (const auto& [name, count] : counts) {
    INFO(name);
    CHECK(count > 0);
  }
}

TEST_CASE("random polynomial problems, with digits first") {
  const std::vector<std::string> flags = {"--steps", "20000", "--product-digits", "2"};
  int models = 0;
  const Tally tally = compare_with_z3(
      10,
      [&](Random& random) {
        std::string script = polynomial_systems(random);
        models += models == 0 ? counter(script, "digits.models", flags) : 0;
        return script;
      },
      flags);
  CHECK(tally.sat > 0);
  CHECK(models > 0);
}

}  // namespace
}  // namespace probant::test
