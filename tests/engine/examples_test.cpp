// The examples say what their comments promise.
#include <string>

#include "tests/support/catch.hpp"
#include "tests/support/differential.hpp"
#include "tests/support/programs.hpp"

namespace probant::test {

namespace {

std::string example(const std::string& name) { return PROBANT_SOURCE_DIR "/examples/" + name; }

}  // namespace

TEST_CASE("the examples get their answers") {
  CHECK(certified_answers(read_file(example("bypass.smt2"))) == "unsat");
  CHECK(certified_answers(read_file(example("policies.smt2"))) == "unsat sat");
  CHECK(certified_answers(read_file(example("schedule.smt2"))) == "sat unsat");
  CHECK(certified_answers(read_file(example("sum.smt2"))) == "unsat");
  CHECK(run({program("probant"), example("pigeons.cnf")}).out == "s UNSATISFIABLE\n");
  CHECK(run({program("probant"), example("review.p")}).out == "% SZS status Theorem for review\n");
  CHECK(run({program("probant"), example("coins.infix")}).out == "sat\nlarge = 6\nmiddle = 4\nsmall = 1\n");
  CHECK(run({program("probant"), example("cycle.cnfuf")}).out == "Not satisfiable\n");
}

TEST_CASE("the explained certificate is verified") {
  CHECK(run({program("probant-check"), example("sum.smt2"), example("sum.proof")}).out == "verified unsat\n");
}

}  // namespace probant::test
