// Bound propagation along single edges: from x - y ≤ k and y ≤ u, the atoms that put x above k + u are false.
//
// It lets a chain of implications through a large graph go without conflicts, each of which would cost the whole chain.
// It works on credit, which atoms and successes give, so that it stops where it finds nothing.
#pragma once

#include <array>
#include <vector>

#include "solver/theories/arithmetic/linear_solver.hpp"

namespace probant::arithmetic::difference {

class Neighbours {
 public:
  static constexpr std::uint32_t kToken = UINT32_MAX;

  explicit Neighbours(Constraints& constraints) : constraints_(constraints) {}

  /// These follow the solver's own.
  void add_atom(AtomId atom);
  void propagate(Consequences& consequences);
  void explain(BoundId refuted, Premises& conflict) const;
  void backtrack() { read_ = std::min(read_, constraints_.trail().size()); }
  void truncate(std::uint32_t atoms);

 private:
  void follow(BoundId difference, Consequences& consequences);
  void refute_beyond(Variable leaf, const DeltaRational& limit, std::array<BoundId, 2> reasons,
                     Consequences& consequences);

  Constraints& constraints_;
  std::vector<std::vector<AtomId>> differences_;  // by leaf
  std::vector<std::array<BoundId, 2>> reasons_;   // by refuted bound
  std::size_t read_ = 0;                          // of the trail
  std::int64_t credit_ = 0;
};

}  // namespace probant::arithmetic::difference
