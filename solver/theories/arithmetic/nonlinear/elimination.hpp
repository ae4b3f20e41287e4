// Eliminates leaves that occur linearly, as Fourier and Motzkin do but with polynomials for coefficients. This is
// virtual substitution of degree 1, in the one case that a point selects.
//
// From a·y + b ≥ 0 and c·y + d ≥ 0, where a > 0 > c at the point, follows a·d − c·b ≥ 0: two lemmas and a sum. The
// search goes breadth first, until a result is refuted by the signs of its monomials alone.
#pragma once

#include <vector>

#include "solver/theories/arithmetic/nonlinear/sign_lemma.hpp"

namespace probant::arithmetic {

/// The lemmas that lead to such a result; or none, if about this many steps find none.
std::vector<SignLemma> refute_by_elimination(Budget& budget, const std::vector<SignCondition>& conditions,
                                             const Point& point, std::uint64_t steps);

}  // namespace probant::arithmetic
