// Eliminates leaves as Fourier and Motzkin do, but with polynomials for coefficients. This is virtual substitution
// (Weispfenning), in the one case of signs that a point selects.
//
//   two bounds          From a·y + b ≥ 0 and c·y + d ≥ 0, where a > 0 > c, follows a·d − c·b ≥ 0. Two leading terms of
//   a
//                       higher degree cancel in the same way.
//   a bound and a curve A polynomial in y is written in powers of the bound's distance. If it falls from the bound on,
//                       or the bound is an equality, it is not negative at the bound.
//   a parabola          From a·y² + b·y + c ≥ 0, where a < 0, follows b² − 4·a·c ≥ 0.
//
// Each is a few lemmas and a sum. The search goes breadth first, until a result is refuted by the signs of its
// monomials alone, or those on one leaf by their roots.
#pragma once

#include <vector>

#include "solver/theories/arithmetic/nonlinear/one_variable.hpp"

namespace probant::arithmetic {

/// The lemmas that lead there; or none, if about this many steps find none.
ProductLemmas refute_by_elimination(const TermTable& terms, Budget& budget,
                                    const std::vector<SignCondition>& conditions, const Point& point,
                                    std::uint64_t steps);

}  // namespace probant::arithmetic
