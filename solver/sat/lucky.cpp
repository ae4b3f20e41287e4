#include "solver/sat/lucky.hpp"

#include "solver/sat/simplify/effort.hpp"

namespace probant::sat {

namespace {

constexpr std::uint64_t kPasses = 2;  // over the clauses, for each plan

bool holds(Formula& formula, Lit lit) {
  formula.decide(lit);
  if (formula.propagate() == kNoRef) return true;
  formula.undo(formula.assignment.level() - 1);
  return false;
}

bool follow_plan(Core& core, bool negative, bool backwards) {
  Formula& formula = core.formula;
  Effort effort(formula, core.budget, kPasses * (formula.clauses.words() + formula.var_count()));
  for (std::uint32_t step = 0; step < formula.var_count(); ++step) {
    const Lit lit(backwards ? formula.var_count() - 1 - step : step, negative);
    if (formula.open(lit.var()) && !(effort.left() && (holds(formula, lit) || holds(formula, ~lit)))) return false;
  }
  for (const Lit lit : formula.assignment.trail()) core.phases.save(lit);
  return true;
}

}  // namespace

bool try_lucky_phases(Core& core) {
  for (const bool backwards : {false, true}) {
    for (const bool negative : {true, false}) {
      const bool found = follow_plan(core, negative, backwards);
      core.formula.undo(0);
      if (found) return true;
    }
  }
  return false;
}

}  // namespace probant::sat
