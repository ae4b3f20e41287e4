#include "tests/sat/harness.hpp"
#include "tests/sat/hidden_clauses.hpp"
#include "tests/support/catch.hpp"

namespace probant::sat::test {
namespace {

/// Of any small size, with repeats and tautologies.
Literals wild_clause(Random& random, std::uint32_t vars) {
  Literals clause(random.below(12) == 0 ? 1 : 2 + random.below(3));
  for (Lit& lit : clause) lit = random_lit(random, vars);
  return clause;
}

Result expected(bool is_satisfiable) { return is_satisfiable ? Result::Sat : Result::Unsat; }

Options varied_options(Random& random) {
  Options options;
  options.engine = 1;
  options.search_mode = static_cast<std::int32_t>(random.below(4));
  options.chrono = static_cast<std::int32_t>(random.below(3));
  options.shrink = random.coin() ? 1 : 0;
  options.inprocess = random.below(3) != 0 ? 2 : 1;
  options.lucky = random.coin() ? 1 : 0;
  return options;
}

TEST_CASE("no clause is satisfiable, and the empty clause is not") {
  Checked checked;
  CHECK(checked.solve() == Result::Sat);
  checked.add({});
  CHECK(checked.solve() == Result::Unsat);
  CHECK(checked.solve() == Result::Unsat);
}

TEST_CASE("only the assumptions that were needed fail") {
  Checked checked;
  checked.add_vars(5);
  checked.add_all({lits({-1, 2}), lits({-2, -3}), lits({-5})});
  REQUIRE(checked.solve(lits({4, 1, 1, 3})) == Result::Unsat);
  CHECK(std::ranges::is_permutation(checked.solver.failed_assumptions(), lits({1, 3})));
  REQUIRE(checked.solve(lits({1, 4, -4})) == Result::Unsat);
  CHECK(std::ranges::is_permutation(checked.solver.failed_assumptions(), lits({4, -4})));
  REQUIRE(checked.solve(lits({1, 5})) == Result::Unsat);
  CHECK(std::ranges::is_permutation(checked.solver.failed_assumptions(), lits({5})));
  CHECK(checked.solve(lits({1, 4})) == Result::Sat);
}

TEST_CASE("a step limit gives no answer, and the search can go on") {
  Checked checked;
  checked.add_vars(8 * 7);
  checked.add_all(pigeonhole(7));
  checked.budget.start({.steps = 100});
  CHECK(checked.solve() == Result::Unknown);
  checked.budget.start({});
  CHECK(checked.solve() == Result::Unsat);
}

TEST_CASE("growing formulas under assumptions agree with brute force") {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const std::uint32_t vars = 3 + random.below(8);
    Checked checked(varied_options(random));
    checked.add_vars(vars);
    for (int round = 0; round < 6; ++round) {
      for (std::uint32_t i = 0; i < vars; ++i) checked.add(wild_clause(random, vars));
      const Literals assumptions = random.coin() ? wild_clause(random, vars) : Literals();
      REQUIRE(checked.solve(assumptions) == expected(satisfiable(checked.clauses, vars, assumptions)));
    }
  }
}

TEST_CASE("an extension's clauses count like any others") {
  std::uint64_t explanations = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const bool small = seed % 4 != 0;
    const std::uint32_t vars = small ? 10 : 60;
    Cnf cnf = random_cnf(random, vars, vars * 4, 3);
    for (int i = 0; i < 5; ++i) cnf.push_back(wild_clause(random, vars));
    Checked checked(varied_options(random));
    checked.add_vars(vars);
    HiddenClauses theory(checked, seed);
    for (const Literals& clause : cnf) {
      if (random.coin()) {
        checked.add(clause);
      } else {
        theory.hide(clause, random.below(4) != 0);
      }
    }
    for (const Literals& assumptions : {wild_clause(random, vars), Literals()}) {
      const Result result = checked.solve(assumptions);
      REQUIRE(result != Result::Unknown);
      if (small) REQUIRE(result == expected(satisfiable(cnf, vars, assumptions)));
    }
    explanations += checked.count("sat.explanations");
  }
  CHECK(explanations > 1000);
}

TEST_CASE("scopes agree with brute force") {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Checked checked(varied_options(random));
    checked.add_vars(6);
    checked.add_all(random_cnf(random, 6, 12, 3));
    Literals activations;
    for (int round = 0; round < 30; ++round) {
      if (activations.size() == 3 || (!activations.empty() && random.coin())) {
        checked.pop();
        activations.pop_back();
      } else {
        checked.push();
        checked.new_var();
        activations.emplace_back(checked.new_var(), false);
        for (int i = 0; i < 8; ++i) {
          Literals clause = wild_clause(random, activations.back().var());
          std::erase_if(clause, [&](Lit lit) { return std::ranges::count(activations, Lit(lit.var(), false)) != 0; });
          clause.push_back(~activations.back());
          checked.add(clause);
        }
      }
      REQUIRE(checked.solve(activations) ==
              expected(satisfiable(checked.clauses, checked.solver.var_count(), activations)));
    }
  }
}

TEST_CASE("popped clauses give their numbers back") {
  Random random(1);
  Checked checked;
  checked.add_vars(8);
  for (int round = 0; round < 2000; ++round) {
    checked.push();
    checked.add_vars(2);
    const Lit activation(checked.new_var(), false);
    for (Literals clause : random_cnf(random, 10, 30, 2 + round % 2)) {
      clause.push_back(~activation);
      checked.add(clause);
    }
    checked.solve({activation});
    checked.pop();
  }
  CHECK(checked.replay.greatest_id() < 150);
}

TEST_CASE("long searches keep their proofs in every mode") {
  Options options;
  options.engine = 1;
  options.search_mode = GENERATE(1, 2, 3);
  options.chrono = options.search_mode == 1 ? 2 : 0;
  Random random(7);
  Checked checked(options);
  checked.add_vars(150);
  checked.add_all(random_cnf(random, 150, 690, 3));
  CHECK(checked.solve() == Result::Unsat);
  CHECK(checked.count("sat.reductions") > 0);
}

}  // namespace
}  // namespace probant::sat::test
