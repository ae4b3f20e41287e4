// The table of passes: each row's option turns off exactly the pass that its counter counts.
#include <algorithm>
#include <map>
#include <string>

#include "solver/engine/passes/pass.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/programs.hpp"

namespace probant::test {

TEST_CASE("each pass has an option and a counter of its own") {
  const std::string elements =
      "(declare-sort U 0)(declare-const a U)(declare-const b U)(declare-const c U)(declare-fun f (U) U)";
  const std::string numbers = "(declare-const p Bool)(declare-const q Bool)(declare-const x Int)(declare-const y Int)";
  const std::map<std::string, std::string> scripts = {
      {"closed-domains", elements + "(assert (forall ((x U)) (or (= x a) (= x b))))(assert (distinct a (f a)))"},
      {"symmetry", elements + "(assert (distinct a b))(assert (or (= c a) (= c b)))"},
      {"case-tables", numbers + "(assert (=> (and p q) (= x 3)))(assert (=> (and p (not q)) (= x 1)))"
                                "(assert (=> (and (not p) q) (= x 2)))(assert (=> (and (not p) (not q)) (= x 0)))"},
      {"pigeonhole",
       "(declare-datatype E ((e) (o)))(declare-fun g (Int) E)(assert (distinct (g 1) (g 2) (g 3) (g 4) (g 5) (g 6) (g "
       "7)))"},
      {"compute-calls", "(define-fun-rec f ((n Int)) Int (ite (<= n 0) 0 (f (- n 1))))"},
      {"common-equalities", elements + "(assert (or (= a b c) (= a (f b) c)))"},
      {"solve-equalities", numbers + "(assert (= x (+ y 1)))"},
      {"zero-one", numbers + "(assert (<= 0 x 1))(assert (<= 0 y 1))(assert (<= (+ x y) 1))"},
      {"case-ranges", numbers + "(assert (=> (< y 0) (= x 0)))(assert (=> (not (< y 0)) (= x 5)))"},
  };
  const Scratch scratch;
  for (const passes::PassInfo& pass : passes::pass_table()) {
    const std::string flag(std::ranges::find(option_table(), pass.option, &OptionInfo::field)->flag);
    const std::string file = scratch.write("script.smt2", scripts.at(flag) + "(check-sat)(get-info :all-statistics)");
    for (const bool is_on : {true, false}) {
      const Run result = run({program("probant"), "--" + flag, is_on ? "1" : "0", file});
      INFO(flag << ": " << result.out);
      REQUIRE(result.out.starts_with(flag == "pigeonhole" ? "unsat\n" : "sat\n"));
      REQUIRE(contains(result.out, pass.counter));
      CHECK(contains(result.out, std::string(pass.counter) + " 0") == !is_on);
    }
  }
}

}  // namespace probant::test
