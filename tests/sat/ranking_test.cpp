#include "solver/sat/ranking.hpp"

#include "solver/base/random.hpp"
#include "tests/support/catch.hpp"

namespace probant::sat::test {
namespace {

struct RankedVariables {
  void add() {
    const Var var = formula.add_var();
    ranking.add_var();
    ranking.reopen(var);
  }
  void decide(Var var) {
    assignment.open_level();
    assignment.assign(Lit(var, false), Reason());
  }
  [[nodiscard]] double best_score() const {
    double best = 0;
    for (Var var = 0; var < formula.var_count(); ++var) {
      if (formula.open(var)) best = std::max(best, ranking.score(var));
    }
    return best;
  }

  Assignment assignment;
  std::vector<proof::Literal> terms;
  Formula formula{assignment, terms, nullptr};
  Ranking ranking{formula};
};

TEST_CASE("variables without a score come in the order of their creation") {
  RankedVariables all;
  for (int count = 0; count < 50; ++count) all.add();
  for (Var var = 0; var < 50; ++var) {
    REQUIRE(all.ranking.first() == var);
    all.decide(var);
  }
}

TEST_CASE("the ranking gives an open variable of the greatest score") {
  Random random(1);
  RankedVariables all;
  for (int step = 0; step < 5000; ++step) {
    if (all.formula.open_count() < 2 || random.below(100) == 0) all.add();
    const Var var = random.below(all.formula.var_count());
    const std::uint32_t action = random.below(10);
    if (action < 4) {
      all.ranking.raise(var, random.below(5));
    } else if (action < 9 && all.formula.open(var)) {
      all.decide(var);
    } else if (action == 9 && all.assignment.level() > 0) {
      all.assignment.undo(random.below(all.assignment.level()), [&](Lit lit) { all.ranking.reopen(lit.var()); });
    }
    if (all.formula.open_count() == 0) continue;
    const Var first = all.ranking.first();
    REQUIRE((all.formula.open(first) && all.ranking.score(first) == all.best_score()));
  }
}

}  // namespace
}  // namespace probant::sat::test
