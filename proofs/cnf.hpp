// A DIMACS formula as plain data.
#pragma once

#include <vector>

namespace probant::proof {

/// The clauses as they stand in the input, repeated literals included, each ended by 0.
using Cnf = std::vector<int>;

}  // namespace probant::proof
