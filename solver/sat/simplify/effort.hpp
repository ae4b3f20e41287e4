// The work that one run of a simplification may do.
#pragma once

#include <cstdint>

#include "solver/base/budget.hpp"
#include "solver/sat/formula.hpp"

namespace probant::sat {

class Effort {
 public:
  Effort(const Formula& formula, Budget& budget, std::uint64_t ticks)
      : formula_(formula), budget_(budget), charged_(formula.ticks), limit_(formula.ticks + ticks) {}

  /// False once the ticks are spent, the query must stop, or the formula is refuted.
  bool left() {
    const std::uint64_t steps = (formula_.ticks - charged_) / kTicksPerStep;
    charged_ += steps * kTicksPerStep;
    return budget_.spend(steps) && formula_.ticks < limit_ && !formula_.refuted();
  }
  void extend(std::uint64_t ticks) { limit_ += ticks; }

 private:
  static constexpr std::uint64_t kTicksPerStep = 1024;  // about a conflict

  const Formula& formula_;
  Budget& budget_;
  std::uint64_t charged_;
  std::uint64_t limit_;
};

}  // namespace probant::sat
