// Repairs a fractional value without a pivot or a branch, by moving one variable of its row.
#pragma once

#include "solver/theories/arithmetic/simplex/simplex.hpp"

namespace probant::arithmetic {

/// Tries to give a basic integer leaf an integer value. No bound is passed and no integer leaf becomes fractional,
/// provided that the rows of all integer leaves are awake.
bool patch(const Constraints& constraints, Simplex& simplex, Variable leaf);

}  // namespace probant::arithmetic
