// Algebraic numbers in models: each condition with a model that meets it and a near miss.
#include "tests/checker/harness.hpp"
#include "tests/support/catch.hpp"

namespace probant::test {
namespace {

const std::string kReals = "(declare-const x Real) (declare-const y Real) (declare-fun f (Real) Int)";
const std::string kFalseModel = "!makes an assertion or assumption false";
const std::string kZeroDivisor = "!zero divisor";

const std::string kRootOfTwo = "1.0 2.0 (- 2.0) 0.0";
/// The root √2 of (x² − 2)·(x − 3).
const std::string kReducible = "1.0 2.0 6.0 (- 2.0) (- 3.0)";

std::string value(const std::string& point, const std::string& field, const std::string& element) {
  return "value {" + point + "} {(@algebraic " + field + " " + element + ")}, ";
}

/// With √2 for `x`.
Case at_root(const std::string& formula, const std::string& outcome, const std::string& steps = "") {
  return {"(assert " + formula + ") (check-sat)", "model, " + value("x", kRootOfTwo, "0.0 1.0") + steps + "sat",
          outcome};
}

Case with_field(const std::string& field, const std::string& element, const std::string& outcome) {
  return {"(check-sat)", "model, " + value("x", field, element) + "sat", outcome};
}

TEST_CASE("an algebraic number needs an interval with exactly one root", "[OR-58]") {
  check_cases(kReals, {
                          with_field(kRootOfTwo, "0.0 1.0", kSat),
                          with_field("(- 2.0) (- 1.0) (- 2.0) 0.0", "0.0 1.0", kSat),
                          with_field("1.5 2.0 (- 2.0) 0.0", "0.0 1.0", "!sign does not change"),
                          with_field("(- 2.0) 2.0 (- 2.0) 0.0", "0.0 1.0", "!sign does not change"),
                          with_field("(- 2.0) 2.0 1.0 0.0", "0.0 1.0", "!sign does not change"),
                          with_field("1.0 2.0 (- 4.0) 0.0", "0.0 1.0", "!sign does not change"),
                          with_field("2.0 1.0 (- 2.0) 0.0", "0.0 1.0", "!exactly one root"),
                          // x³ − 3x + 1 has roots near −1.9, 0.3 and 1.5.
                          with_field("0.0 1.0 1.0 (- 3.0) 0.0", "0.0 1.0 0.0", kSat),
                          with_field("(- 2.0) 2.0 1.0 (- 3.0) 0.0", "0.0 1.0 0.0", "!exactly one root"),
                          with_field("0.0 1.0 (- 0.5) 0.0", "0.0 1.0", "!not integral"),
                          with_field(kRootOfTwo, "0.0 1.0 0.0", "!wrong arguments"),
                          with_field("1.0 3.0 (- 2.0)", "0.0", "!wrong number of arguments"),
                          with_field(kRootOfTwo, "0.0 y", "!expected a Real number"),
                          with_field(kRootOfTwo, "0.0 1", "!expected a Real number"),
                          {"(assert (= x (@algebraic 1.0 2.0 (- 2.0) 0.0 0.0 1.0)))", "", "!unknown symbol"},
                      });
}

TEST_CASE("the algebraic numbers of one model have one root", "[OR-58]") {
  const std::string three = "1.0 2.0 (- 3.0) 0.0";
  check_cases(kReals, {
                          at_root("(= y (+ x 1.0))", kSat, value("y", kRootOfTwo, "1.0 1.0")),
                          at_root("(= y x)", "!different roots", value("y", three, "0.0 1.0")),
                          at_root("(= y x)", "!different roots", value("y", "(- 2.0) (- 1.0) (- 2.0) 0.0", "0.0 1.0")),
                          {"(check-sat) (check-sat)",
                           "model, " + value("x", kRootOfTwo, "0.0 1.0") + "sat, model, " +
                               value("x", three, "0.0 1.0") + "sat",
                           kSat + kSat},
                      });
}

TEST_CASE("arithmetic on algebraic numbers is exact", "[OR-59]") {
  const std::string below = "1.41421356237309504880168872420969807856";
  const std::string above = "1.41421356237309504880168872420969807857";
  const std::vector<std::pair<std::string, std::string>> truths_and_misses = {
      {"(= (* x x) 2.0)", "(= (* x x x) 2.0)"},
      {"(= (* x x x) (+ x x))", "(= (* x x x) x)"},
      {"(= (- x x 1.0) (- 1.0))", "(= (- x) x)"},
      {"(= (+ (- x) x) 0.0)", "(= (+ x x) 0.0)"},
      {"(= (/ 1.0 (+ x 1.0)) (- x 1.0))", "(= (/ 1.0 (+ x 1.0)) (+ x 1.0))"},
      {"(= (/ x 2.0) (/ 1.0 x))", "(= (/ x 2.0) (/ 2.0 x))"},
      {"(<= x x)", "(< x x)"},
      // The sign must not be read from the given interval, or from any that is narrowed too little.
      {"(< " + below + " x)", "(<= x " + below + ")"},
      {"(< x " + above + ")", "(<= " + above + " x)"},
      {"(< (- " + above + ") (- x))", "(< (- " + below + ") (- x))"},
      {"(= (to_int (* 100000 x)) 141421)", "(= (to_int (* 100000 x)) 141422)"},
      {"(= (to_int (- x)) (- 2))", "(= (to_int (- x)) (- 1))"},
      {"(is_int (* x x))", "(is_int x)"},
      {"(distinct x (- x) 2.0)", "(distinct x (* x x) 2.0)"},
      {"(= (ite (> x 1.0) x 0.0) x)", "(= (ite (< x 1.0) x 0.0) x)"},
      {"(= ((_ to_fp 8 24) RTN x) ((_ to_fp 8 24) #x3FB504F3))",
       "(= ((_ to_fp 8 24) RTP x) ((_ to_fp 8 24) #x3FB504F3))"},
      {"(= (select (store ((as const (Array Real Int)) 0) x 1) (/ 2.0 x)) 1)",
       "(= (select (store ((as const (Array Real Int)) 0) x 1) (/ 1.0 x)) 1)"},
  };
  for (const auto& [truth, miss] : truths_and_misses)
    check_cases(kReals, {at_root(truth, kSat), at_root(miss, kFalseModel)});
  // A negative root, in a wide interval.
  check_cases(kReals, {{"(assert (< (- 1.26) x (- 1.25) 0.0 (- (* x x) 1.587))) (check-sat)",
                        "model, " + value("x", "(- 100.0) 0.0 2.0 0.0 0.0", "0.0 1.0 0.0") + "sat", kSat}});
}

TEST_CASE("an algebraic number is a point of functions, and of divisions by zero", "[OR-59]") {
  const std::string root = "(@algebraic " + kRootOfTwo + " 0.0 1.0)";
  check_cases(kReals, {
                          at_root("(= (f (/ 2.0 x)) 7)", kSat, "value {(f " + root + ")} {7}, "),
                          at_root("(= (f (- x)) 7)", kFalseModel, "value {(f " + root + ")} {7}, "),
                          at_root("(= (/ x (- x x)) 7.0)", kSat, "value {(/ " + root + " 0.0)} {7.0}, "),
                          at_root("true", "!fixes the value", "value {(/ 1.0 " + root + ")} {7.0}, "),
                          at_root("true", "!fixes the value", "value {" + root + "} {7.0}, "),
                          at_root("true", "!fixes the value", "value {(to_fp/8/24 RNE " + root + ")} {+zero/8/24}, "),
                          at_root("true", "!not a value of the point's sort", "value {(f 0.0)} {" + root + "}, "),
                          at_root("(= y 3.0)", kSat, value("y", kRootOfTwo, "3.0 0.0")),
                      });
}

TEST_CASE("a reducible polynomial gives no number two names", "[OR-60]") {
  const auto model = [](const std::string& formula, const std::string& outcome, const std::string& steps = "") {
    return Case{"(assert " + formula + ") (check-sat)",
                "model, " + value("x", kReducible, "0.0 1.0 0.0") + steps + "sat", outcome};
  };
  check_cases(kReals,
              {
                  model("(< 1.4 x 1.5)", kSat),
                  model("(distinct (* x x) 2.0)", kZeroDivisor),
                  model("(distinct (* x x) (/ 1.0 3.0) (+ x 1.0))", kZeroDivisor),
                  model("(distinct x y)", kZeroDivisor, value("y", kReducible, "(- 2.0) 1.0 1.0")),
                  model("(distinct y (/ 2.0 3.0))", kZeroDivisor, value("y", kReducible, "0.0 0.0 (/ 1.0 3.0)")),
                  model("(< (/ 1.0 (- x 3.0)) 0.0)", kZeroDivisor),
                  // The root 1 of x² − 1, which halving meets exactly, and which it never meets.
                  with_field("0.0 2.0 (- 1.0) 0.0", "0.0 1.0", kZeroDivisor),
                  with_field("0.0 3.0 (- 1.0) 0.0", "0.0 1.0", kZeroDivisor),
              });
}

}  // namespace
}  // namespace probant::test
