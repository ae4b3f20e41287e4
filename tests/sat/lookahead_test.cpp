#include "tests/sat/harness.hpp"
#include "tests/support/catch.hpp"

namespace probant::sat::test {
namespace {

Options with_engine(std::int32_t engine) {
  Options options;
  options.engine = engine;
  return options;
}

TEST_CASE("look-ahead agrees with brute force on clauses of all widths") {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const std::uint32_t vars = 6 + random.below(6);
    Checked checked(with_engine(2));
    checked.add_vars(vars);
    for (int round = 0; round < 3; ++round) {
      for (std::uint32_t width = 1; width <= 5; ++width) {
        checked.add_all(random_cnf(random, vars, random.below(width * width * width / 2 + 2), width));
      }
      REQUIRE((checked.solve() == Result::Sat) == satisfiable(checked.clauses, vars));
    }
    CHECK(checked.count("sat.conflicts") == 0);
  }
}

TEST_CASE("look-ahead needs fewer nodes than AVAL on random 3-SAT") {
  constexpr std::uint64_t kFormulas = 10;
  constexpr std::uint64_t kPublishedNodes = 71;  // at 150 variables
  Random random(3);
  std::uint64_t nodes = 0;
  std::uint64_t refuted = 0;
  for (std::uint64_t formula = 0; formula < kFormulas; ++formula) {
    Checked checked(with_engine(2));
    checked.add_vars(150);
    checked.add_all(random_cnf(random, 150, 638, 3));
    refuted += checked.solve() == Result::Unsat ? 1 : 0;
    nodes += checked.count("lookahead.nodes");
  }
  CHECK(refuted > 0);
  CHECK(refuted < kFormulas);
  CHECK(nodes > 0);
  CHECK(nodes <= kFormulas * kPublishedNodes);
}

TEST_CASE("look-ahead stops at a limit and can start again") {
  Checked checked(with_engine(2));
  checked.add_vars(8 * 7);
  checked.add_all(pigeonhole(7));
  checked.budget.start({.steps = 20});
  CHECK(checked.solve() == Result::Unknown);
  checked.budget.start({});
  CHECK(checked.solve() == Result::Unsat);
  CHECK(checked.count("sat.conflicts") == 0);
}

TEST_CASE("random formulas go to look-ahead and structured ones to CDCL") {
  Random random(5);
  Checked checked;
  checked.add_vars(100);
  const bool structured = GENERATE(false, true);
  for (const Literals& clause : random_cnf(random, 100, structured ? 150 : 600, 3)) {
    checked.add(clause);
    if (!structured) continue;
    for (std::size_t kept = 0; kept < 3; ++kept) {
      checked.add({clause[0] ^ (kept != 0), clause[1] ^ (kept != 1), clause[2] ^ (kept != 2)});
    }
  }
  CHECK(checked.solve() == Result::Unsat);
  CHECK((checked.count("lookahead.looks") == 0) == structured);
}

TEST_CASE("local search satisfies a large random formula") {
  Random random(2);
  Checked checked;
  checked.add_vars(2000);
  checked.add_all(random_cnf(random, 2000, 8000, 3));
  CHECK(checked.solve() == Result::Sat);
  CHECK(checked.count("lookahead.flips") > 0);
  CHECK(checked.count("sat.conflicts") == 0);
}

TEST_CASE("a formula that a simple plan satisfies needs no search") {
  Checked checked;
  checked.add_vars(3);
  checked.add_all({lits({1, 2, 3}), lits({1, 2, -3}), lits({1, -2, 3}), lits({1, -2, -3})});
  CHECK(checked.solve() == Result::Sat);
  CHECK(checked.count("sat.lucky") == 1);
  CHECK(checked.count("sat.conflicts") == 0);
}

}  // namespace
}  // namespace probant::sat::test
