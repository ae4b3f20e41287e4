// Factors a polynomial over the integers, by the method of Zassenhaus.
//
// It is factored modulo a small prime (Cantor and Zassenhaus). The factors are lifted to a power of that prime which
// exceeds all coefficients of any true factor (Hensel), and products of ever more of them are tried as divisors. That
// last part can take exponential time, so it too reports its work.
#pragma once

#include <vector>

#include "solver/base/algebra/univariate.hpp"

namespace probant::algebra {

/// Of a squarefree `normal` polynomial. They are `normal` too.
std::vector<Univariate> irreducible_factors(const Univariate& p, Watch watch);

/// For integer coefficients. If it holds they are coprime, and it seldom fails if they are.
bool seem_coprime(const Univariate& a, const Univariate& b, Watch watch);

}  // namespace probant::algebra
