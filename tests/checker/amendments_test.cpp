// Lasting models: each side condition with an amendment that meets it and a near miss.
#include "tests/checker/harness.hpp"
#include "tests/support/catch.hpp"

namespace probant::test {
namespace {

constexpr const char* kLastingPrelude =
    "(declare-sort U 0) (declare-const a U) (declare-const b U) (declare-fun f (Int) Int) (declare-const x Int)"
    "(declare-const p Bool) (declare-const m (Array U Int)) (declare-fun on (Int (Array U Int)) Int)"
    "(declare-datatype D ((c (field U)) (d))) (declare-const e D)\n";
constexpr const char* kNoLongerTrue = "!makes an assertion or assumption false";

/// Two queries, with an assertion before each.
Case amended(const std::string& first, const std::string& start, const std::string& second, const std::string& changes,
             const std::string& refusal = "") {
  return {"(assert " + first + ") (check-sat) (assert " + second + ") (check-sat)",
          "lasting-model, " + start + ", sat, amend, " + changes + ", sat", refusal.empty() ? kSat + kSat : refusal};
}

TEST_CASE("an amendment keeps what it does not give, and a change reaches all that depends on it", "[OR-25]") {
  const std::string formula = "(< 2 (+ 1 (f (f x))))";
  const std::string start = "value {x} {1}, value {(f 1)} {2}, value {(f 2)} {3}";
  check_cases(kLastingPrelude,
              {
                  amended(formula, start, "p", "true ({p})"),
                  amended(formula, start, "p", "true ({(not p)})", kNoLongerTrue),
                  amended(formula, start, "true", "value {(f 2)} {2}"),
                  amended(formula, start, "true", "value {(f 2)} {1}", kNoLongerTrue),
                  amended(formula, start, "true", "value {(f 2)} {1}, value {(f 2)} {7}"),
                  amended(formula, start, "true", "value {(f 2)} {7}, value {(f 2)} {1}", kNoLongerTrue),
                  amended(formula, start, "true", "value {(f 1)} {5}, value {(f 5)} {5}"),
                  amended(formula, start, "true", "value {(f 1)} {5}", kNoLongerTrue),
                  amended(formula, start, "true", "value {x} {9}, value {(f 0)} {4}"),
                  amended(formula, start, "true", "value {x} {9}", kNoLongerTrue),
                  // What was read as a default.
                  amended("(= (f x) 0)", "value {x} {1}", "true", "value {(f 2)} {1}"),
                  amended("(= (f x) 0)", "value {x} {1}", "true", "value {(f 1)} {1}", kNoLongerTrue),
                  amended("(not p)", "value {x} {1}", "true", "true ({p})", kNoLongerTrue),
                  amended("(= (div x 0) 0)", "value {x} {1}", "true", "value {(div 2 0)} {1}"),
                  amended("(= (div x 0) 0)", "value {x} {1}", "true", "value {(div 1 0)} {1}", kNoLongerTrue),
                  amended("true", "value {x} {1}", "true", "value {(div 1 1)} {1}", "!the theory fixes the value"),
              });
}

TEST_CASE("a term is still reached after it has been evaluated again, however often", "[OR-25]") {
  for (const int rounds : {1, 2, 400}) {
    std::string input = "(assert (< 0 (+ x x x x x x x x))) (check-sat) (check-sat)";
    std::string steps = "lasting-model, value {x} {1}, sat";
    std::string verdicts = kSat + kSat;
    for (int round = 0; round < rounds; ++round) {
      input += "(check-sat)";
      steps += ", amend, value {x} {2}, sat";
      verdicts += kSat;
    }
    check_cases(kLastingPrelude, {{input, steps + ", amend, value {x} {3}, sat", verdicts},
                                  {input, steps + ", amend, value {x} {0}, sat", kNoLongerTrue}});
  }
}

TEST_CASE("a sort of a lasting model only grows, and not under arrays or datatypes", "[OR-26]") {
  const std::string two = "domain U 2, value {b} {U#1}";
  const std::string third = "domain U 3, value {a} {U#2}";
  const std::string composite = "!after an array or datatype";
  check_cases(kLastingPrelude, {
                                   amended("(distinct a b)", two, "true", third),
                                   amended("(distinct a b)", two, "true", "domain U 2"),
                                   amended("(distinct a b)", two, "true", "domain U 1", "!fewer elements"),
                                   amended("(distinct a b)", two, "true", "value {a} {U#2}", "!outside its sort"),
                                   amended("(= a b)", "value {x} {1}", "true", "domain U 2"),
                                   amended("(= (select m a) 0)", two, "true", "value {a} {U#1}"),
                                   amended("(= (select m a) 0)", two, "true", third, composite),
                                   amended("((_ is d) d)", two, "true", third, composite),
                                   amended("true", two + ", value {e} {d}", "true", third, composite),
                                   amended("true", two + ", value {(field d)} {U#1}", "true", third, composite),
                               });
}

TEST_CASE("a lasting model has only tables, and no quantifier", "[OR-26]") {
  check_cases(kLastingPrelude,
              {
                  amended("true", "true ()", "(forall ((u U)) (= u a))", "true ()", "!meets a quantifier"),
                  amended("true", "true ()", "true", "define 0 ({x} {1})", "!cannot be part of a lasting model"),
                  amended("true", "true ()", "true", "refute", "!cannot be part of a lasting model"),
                  amended("true", "true ()", "true", "c1 assume {true}", "!cannot be part of a lasting model"),
              });
}

TEST_CASE("a lasting model outlives scopes, but no other model and no reset", "[OR-26]") {
  const std::string first = "lasting-model, true ({p}), sat, ";
  const std::string thrice = "(assert p) (check-sat) (check-sat) (check-sat)";
  const std::string fresh = "(declare-const q Bool) (assert q) (check-sat)";
  const std::string scoped = "push, lasting-model, true ({q}), sat, pop, amend, ";
  check_cases(
      kLastingPrelude,
      {
          {thrice, first + "amend, sat, amend, sat", kSat + kSat + kSat},
          {thrice, first + "model, sat", kNoLongerTrue},
          {thrice, first + "lasting-model, sat", kNoLongerTrue},
          {thrice, first + "model, true ({p}), sat, amend, sat", kNoLongerTrue},
          {"(assert p) (check-sat)", "amend, true ({p}), sat", kSat},
          {"(push) (check-sat) (pop) (assert p) (check-sat)", "push, " + first + "pop, amend, sat", kSat + kSat},
          {"(check-sat) (reset-assertions) (assert false) (check-sat)", first + "reset, amend, sat", kNoLongerTrue},
          {"(push)" + fresh + "(pop)" + fresh, scoped + "true ({q}), sat", kSat + kSat},
          {"(push)" + fresh + "(pop)" + fresh, scoped + "sat", kNoLongerTrue},
          {fresh + "(reset)" + kLastingPrelude + fresh, "lasting-model, true ({q}), sat, reset, amend, sat",
           kNoLongerTrue},
          {"(check-sat) (check-sat-assuming ((not p)))", first + "amend, sat", kNoLongerTrue},
      });
}

}  // namespace
}  // namespace probant::test
