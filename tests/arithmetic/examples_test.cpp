// Problems that only one technique decides within a small number of steps.
#include <string>
#include <vector>

#include "tests/support/catch.hpp"
#include "tests/support/differential.hpp"

namespace probant::test {
namespace {

std::string declare(const std::string& sort, const std::string& letters) {
  std::string text;
  for (const char letter : letters) text += std::string("(declare-const ") + letter + " " + sort + ")";
  return text;
}

/// Of a formula over the integers a to e, the reals x to z, and the Booleans p and q.
std::string answer(const std::string& formula, std::vector<std::string> flags = {}) {
  flags.insert(flags.end(), {"--steps", "20000", "--solve-equalities", "0"});
  return certified_answers(
      declare("Int", "abcde") + declare("Real", "xyz") + declare("Bool", "pq") + "(assert " + formula + ")(check-sat)",
      flags);
}

TEST_CASE("strict bounds and disequalities") {
  CHECK(answer("(and (< 0.0 x y 0.000001) (distinct (* 2.0 x) y) (distinct (* 4.0 x) y))") == "sat");
  CHECK(answer("(and (<= (+ x y) z) (<= z (+ y x)) (distinct (- z y) x))") == "unsat");
  CHECK(answer("(and (<= 0 a 2) (<= 0 b 2) (<= 0 c 2) (<= 0 d 2) (distinct a b c d))") == "unsat");
}

TEST_CASE("equalities without an integer solution") {
  CHECK(answer("(and (= (+ (* 6 a) (* 10 b) c) 1) (= c 0))", {"--lattice", "0"}) == "unsat");
  CHECK(answer("(and (= a (+ (* 2 b) 1)) (= (+ a c) (* 4 d)) (= c (* 6 e)))") == "unsat");
  CHECK(answer("(and (= x (to_real (* 3 a))) (= x (+ y 1.0)) (= y (to_real (* 6 b))))") == "unsat");
}

TEST_CASE("bounds move in to the values that equalities leave") {
  CHECK(answer("(and (= c (- (* 1000 a) (* 3000 b))) (< 0 (+ c (* 1000 d)) 1000))") == "unsat");
}

TEST_CASE("thin regions") {
  const std::string rhombus =
      "(and (<= 0 (- (* 1930000 a) (* 1710001 b)) 9999) (<= 1 (- (* 1930001 a) (* 1710000 b)) 10000))";
  CHECK(answer(rhombus) == "unsat");
  CHECK(answer("(and (>= (- (* 5 a) b (* 4 c)) 1) (>= (- (* 5 b) a (* 4 c)) 1) (<= (- (+ a b) (* 2 c)) 1))") ==
        "unsat");
  CHECK(answer("(and (<= 0.1 x 0.9) (= x (to_real (- (* 3 a) (* 7 b)))))") == "unsat");
}

TEST_CASE("a sum of choices is refuted by their ranges") {
  std::string script;
  std::string sum;
  for (int index = 0; index < 40; ++index) {
    const std::string name = std::to_string(index);
    script += "(declare-const p" + name + " Bool)(declare-const q" + name + " Bool)(declare-const v" + name + " Real)";
    script += "(assert (=> p" + name + " (or (= v" + name + " 1.0) (= v" + name + " 3.0))))";
    script += "(assert (or p" + name + " (= v" + name + " 0.5)))";
    sum += " v" + name + " (ite q" + name + " 2.0 (ite p" + name + " v" + name + " 1.0))";
  }
  script += "(assert (> (+" + sum + ") 240.0))(check-sat)";
  CHECK(certified_answers(script, {"--steps", "20000"}) == "unsat");
}

TEST_CASE("cases that leave a gap give no range") {
  CHECK(answer("(and (=> (and p q) (= x 1.0)) (=> (not p) (= x 2.0)) (> x 5.0))") == "sat");
}

TEST_CASE("division") {
  CHECK(answer("(and (= (div a 0) 3) (= (div b 0) 4) (= (mod a 0) 9) (= (/ x 0.0) 1.5))") == "sat");
  CHECK(answer("(and (= c 0) (<= a b a) (distinct (div a c) (div b c)))") == "unsat");
  CHECK(answer("(and (< b 0) (>= (mod a b) (- b)))") == "unsat");
  CHECK(answer("(and (> b 0) (>= a 0) (> (div a b) a))") == "unsat");
  CHECK(answer("(and (> y 0.0) (< x 0.0) (>= (/ x y) 0.0))") == "unsat");
}

TEST_CASE("laws of products") {
  for (const char* law : {
           "(= (* (+ a b) (- a b)) (- (* a a) (* b b)))",
           "(>= (* x x) 0.0)",
           "(=> (= (* a b c) 0) (or (= a 0) (= b 0) (= c 0)))",
           "(=> (= x 1.0) (= (* x y) y))",
           "(=> (and (>= a 1) (>= b 0)) (>= (* a b) b))",
           "(=> (and (<= x y) (<= 0.0 z)) (<= (* x z) (* y z)))",
           "(=> (and (<= 0 a) (< a b)) (< (* a a) (* b b)))",
           "(=> (and (<= 0 a 100) (<= 0 b 200)) (<= (* a b) 20000))",
           "(=> (= a (+ b 1)) (= (* a c) (+ (* b c) c)))",
           "(=> (and (<= 0 a) (< a b) (<= 0 c) (< c d)) (< (+ (* a d) c) (* b d)))",
           "(=> (and (> c 0) (<= a b)) (<= (div a c) (div b c)))",
           "(=> (and (<= 0 a b) (<= 0 c d)) (<= (* a c) (* b d)))",
           "(distinct (* a a) 2)",
       }) {
    INFO(law);
    CHECK(answer(std::string("(not ") + law + ")") == "unsat");
  }
}

TEST_CASE("tangents are taken at short numbers, and so reach models") {
  CHECK(answer("(and (< (+ (* x x) (* y y)) 1.0) (> (+ x y) 1.4))") == "sat");
  CHECK(answer("(and (< (+ (* x x) (* y y)) 1.0) (> (+ x y) 1.4143))") == "unsat");
  CHECK(answer("(and (> (* x y) 7.0) (< (+ x y) 5.3) (> x 0.0))") == "sat");
}

TEST_CASE("a product is satisfied only by its true value") {
  CHECK(answer("(and (= (* a b) 91) (< 1 a b))") == "sat");
  CHECK(answer("(= (* x x) 2.0)", {"--product-rounds", "20", "--product-coverings", "0"}) == "unknown");
  CHECK(answer("(= (* x x) 2.0)", {"--product-rounds", "20", "--irrational-values", "0"}) == "unknown");
  CHECK(answer("(or (= (* x x) 2.0) (= (* x x) 9.0))", {"--irrational-values", "0"}) == "sat");
}

}  // namespace
}  // namespace probant::test
