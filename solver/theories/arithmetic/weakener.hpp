// Makes a conflict more general: as far as it stays one, each bound gives way to the looser one that it replaced.
//
// In a sum of weighted choices this leaves only the heavy ones in the clause, since the bounds that the others fall
// back to hold from the start.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "solver/theories/arithmetic/constraints.hpp"

namespace probant::arithmetic {

class Weakener {
 public:
  explicit Weakener(const Constraints& constraints) : constraints_(constraints) {}

  /// The premises from `first` on are on the trail, and may change.
  void weaken(Premises& conflict, std::size_t first);

 private:
  const Constraints& constraints_;
  std::vector<std::pair<double, std::uint32_t>> order_;
};

}  // namespace probant::arithmetic
