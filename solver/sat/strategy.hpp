// What may stand in for one call of `Solver::solve`, to spread its work.
#pragma once

#include <span>

#include "solver/base/statistics.hpp"
#include "solver/sat/literal.hpp"

namespace probant::sat {

class Solver;

class Strategy {
 public:
  Strategy() = default;
  Strategy(const Strategy&) = delete;
  Strategy& operator=(const Strategy&) = delete;
  virtual ~Strategy() = default;

  /// Leaves the solver as its own `solve` would. Without an extension, `set_last_search` must not have been called.
  virtual Result solve(Solver& solver, std::span<const Lit> assumptions) = 0;
  virtual void report(Statistics& /*statistics*/) const {}
};

}  // namespace probant::sat
