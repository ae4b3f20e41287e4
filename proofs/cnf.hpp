// A DIMACS formula as plain data.
#pragma once

#include <algorithm>
#include <vector>

namespace probant::proof {

/// The clauses as they stand in the input, repeated literals included, each ended by 0.
using Cnf = std::vector<int>;

/// The different literals of a clause, sorted.
template <class Clause>
auto without_repeats(const Clause& clause) {
  std::vector literals(clause.begin(), clause.end());
  std::ranges::sort(literals);
  literals.erase(std::unique(literals.begin(), literals.end()), literals.end());
  return literals;
}

}  // namespace probant::proof
