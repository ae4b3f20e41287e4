// What the shape of the clauses tells about a theory's functions, at any size.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/base/watch.hpp"
#include "solver/finite/theory.hpp"

namespace probant::finite {

struct Traits {
  /// The arguments in which the function is one-to-one while the others are fixed.
  std::vector<std::uint32_t> injective;
  bool associative = false;
  bool group = false;
  /// A constant that occurs only in clauses without a positive equality or a predicate, as in `a * b != b * a`.
  bool witness = false;
  /// Its place in the order of the dependency graph.
  std::uint32_t rank = 0;
};

struct Structure {
  Structure(const Theory& theory, Watch watch);

  std::vector<Traits> traits;  // of each function
  /// For each clause, whether it says no more than that a function is injective.
  std::vector<bool> is_cancellation;
};

}  // namespace probant::finite
