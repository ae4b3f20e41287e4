// What the searches for a refutation start from, beyond the bounds that are stated: a cell around the current solution.
#pragma once

#include <vector>

#include "solver/theories/arithmetic/nonlinear/polynomial.hpp"

namespace probant::arithmetic {

/// Adds the sign that each product and each of its factors has at the point, unless a condition gives it, and that of
/// each sum which an equality multiplies by a leaf. With `orders`, also which of two factors is the greater.
std::vector<SignCondition> with_signs(const TermTable& terms, std::vector<SignCondition> conditions, const Point& point,
                                      bool orders);

}  // namespace probant::arithmetic
