// The work of instantiation, counted in steps and in entries that matching tries, grows with what changes.
#include <map>

#include "tests/support/catch.hpp"
#include "tests/support/differential.hpp"

namespace probant::test {
namespace {

/// The text for each number below `count`, with the number in the place of `#` and its successor in that of `@`.
std::string for_each_number(int count, const std::string& text) {
  std::string result;
  for (int number = 0; number < count; ++number) {
    for (const char letter : text)
      result += letter == '#' || letter == '@' ? std::to_string(number + (letter == '@' ? 1 : 0)) : std::string{letter};
  }
  return result;
}

/// Each takes `length` instances, one upon another.
std::map<std::string, std::string> chains(int length) {
  const std::string last = std::to_string(length);
  const std::string symbols = "(declare-sort U 0) (declare-fun P (U) Bool) (declare-fun R (U U) Bool)" +
                              for_each_number(length + 1, "(declare-const c# U) (declare-fun Q# (U) Bool)");
  return {
      {"counting",
       "(declare-fun N (Int) Bool) (assert (forall ((x Int)) (! (=> (N x) (N (+ x 1))) :pattern ((N x)))))"
       "(assert (N 0)) (assert (not (N " +
           last + ")))"},
      {"unfolding",
       "(define-fun-rec count ((n Int)) Int (ite (<= n 0) 0 (+ 1 (count (- n 1))))) (assert (distinct (count " + last +
           ") " + last + "))"},
      {"one axiom", symbols + for_each_number(length, "(assert (R c# c@))") +
                        "(assert (forall ((x U) (y U)) (! (=> (P x) (R x y) (P y)) :pattern ((P x) (R x y)))))"
                        "(assert (P c0)) (assert (not (P c" +
                        last + ")))"},
      {"an axiom for each link",
       symbols + for_each_number(length, "(assert (forall ((x U)) (! (=> (Q# x) (Q@ x)) :pattern ((Q# x)))))") +
           "(assert (Q0 c0)) (assert (not (Q" + last + " c0)))"},
      {"axioms that differ in a ground term",
       symbols + for_each_number(length, "(assert (forall ((x U)) (! (=> (R c# x) (R c@ x)) :pattern ((R c# x)))))") +
           "(assert (R c0 c0)) (assert (not (R c" + last + " c0)))"},
  };
}

TEST_CASE("a chain of instances takes linear work") {
  const int length = 1000;
  const std::string mode = GENERATE("--patterns-only=0", "--patterns-only=1");
  for (const auto& [name, assertions] : chains(length)) {
    INFO(name);
    const std::string script = assertions + "(check-sat)";
    const std::vector<std::string> flags = {"--steps", std::to_string(200 * length), "--deepest-instance=10000",
                                            "--compute-calls=0", mode};
    CHECK(certified_answers(script, flags) == "unsat");
    CHECK(counter(script, "quantifiers.instances", flags) >= length - 1);
    CHECK(counter(script, "quantifiers.matching-ticks", flags) < 50 * length);
  }
}

TEST_CASE("with patterns only, a chain ends at the deepest instance that is allowed") {
  const std::string script = chains(1000).at("counting") + "(check-sat)";
  const std::vector<std::string> flags = {"--patterns-only=1", "--deepest-instance=300"};
  CHECK(certified_answers(script, flags) == "unknown");
  CHECK(counter(script, "quantifiers.chained", flags) > 0);
  CHECK(counter(script, "quantifiers.instances", flags) < 2 * 310);
}

TEST_CASE("a matching loop that branches gets no turn as a chain") {
  const std::string script =
      "(declare-sort U 0) (declare-fun P (U) Bool) (declare-fun f (U) U) (declare-fun g (U) U) (declare-const c U)"
      "(declare-const n Int) (assert (forall ((x U)) (! (=> (P x) (and (P (f x)) (P (g x)))) :pattern ((P x)))))"
      "(assert (P c)) (assert (forall ((i Int)) (< i n))) (assert (forall ((i Int)) (> i n))) (check-sat)";
  CHECK(certified_answers(script) == "unsat");
  CHECK(counter(script, "quantifiers.chained") < 100);
}

TEST_CASE("what a prelude implies is found once for all queries") {
  const int axioms = 500;
  const int queries = 50;
  const std::string script =
      "(declare-sort U 0) (declare-const c U)" + for_each_number(axioms + 1, "(declare-fun Q# (U) Bool)") +
      for_each_number(axioms,
                      "(declare-fun f# (U) U) (assert (Q# (f# c)))"
                      "(assert (forall ((x U)) (! (=> (Q# (f# x)) (Q@ x)) :pattern ((f# x)))))") +
      for_each_number(queries,
                      "(push) (declare-const d U) (assert (Q# (f# d))) (assert (not (Q@ d))) (check-sat) (pop)");
  CHECK(certified_answers(script) + " " == for_each_number(queries, "unsat "));
  CHECK(counter(script, "quantifiers.instances") < 3 * axioms + 3 * queries);
  CHECK(counter(script, "quantifiers.matching-ticks") < 5 * axioms + 10 * queries);
}

}  // namespace
}  // namespace probant::test
