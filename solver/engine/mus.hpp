// Shrinks an unsat core to a minimal unsatisfiable subset (MUS), or to a smallest one, by asking about subsets.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "solver/base/budget.hpp"
#include "solver/sat/literal.hpp"

namespace probant {

/// Ascending numbers of candidates.
using Subset = std::vector<std::uint32_t>;

struct SubsetAnswer {
  sat::Result result;
  /// After `Unsat`, the members that the refutation used. After `Sat`, all candidates that the model makes true.
  Subset members;
};

using SubsetOracle = std::function<SubsetAnswer(const Subset&)>;

/// A core within `core` from which nothing can be dropped. If an answer is `Unknown`, the best core so far.
Subset find_mus(Subset core, const SubsetOracle& ask);

/// A core of least size among the candidates below `count`, given one core. If a limit is reached, the best so far.
Subset find_smallest_mus(std::uint32_t count, Subset core, const SubsetOracle& ask, Budget& budget);

}  // namespace probant
