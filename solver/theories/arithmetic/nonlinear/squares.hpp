// Finds squares that may show a polynomial never to be positive, by completing them one after the other.
//
// On a quadratic form this is the LDLᵀ decomposition, so it succeeds whenever the form is semidefinite. In higher
// degrees it takes a square root term by term, as one does of a number, and is a heuristic.
#pragma once

#include <vector>

#include "solver/theories/arithmetic/nonlinear/polynomial.hpp"

namespace probant::arithmetic {

/// The roots of the squares, each primitive and no number.
std::vector<Polynomial> complete_squares(Polynomial polynomial);

}  // namespace probant::arithmetic
