// Polynomials in one variable, with rational coefficients.
#pragma once

#include <cstddef>
#include <vector>

#include "solver/base/rational.hpp"
#include "solver/base/watch.hpp"

namespace probant::algebra {

/// The constant comes first, and the last coefficient is not 0.
using Univariate = std::vector<Rational>;

struct Division {
  Univariate quotient;
  Univariate remainder;
};

/// What a product or sum with this number costs, in the units of a `Watch`.
std::size_t effort(const Rational& number);
/// That of its longest coefficient.
std::size_t effort(const Univariate& p);

inline Univariate constant(const Rational& value) { return value.is_zero() ? Univariate() : Univariate{value}; }
/// a + factor · x^shift · b
Univariate add(Univariate a, const Univariate& b, const Rational& factor = 1, std::size_t shift = 0);
inline Univariate scaled(const Univariate& p, const Rational& factor) { return add({}, p, factor); }
Univariate multiply(const Univariate& a, const Univariate& b, Watch watch);
/// The divisor is not 0.
Division divide(Univariate dividend, const Univariate& divisor, Watch watch);
Univariate derivative(const Univariate& p);
Rational value_at(const Univariate& p, const Rational& x, Watch watch);
/// p(origin + factor · x)
Univariate moved(Univariate p, const Rational& origin, const Rational& factor, Watch watch);

/// The positive multiple whose coefficients are coprime integers.
Univariate primitive(Univariate p);
/// Primitive, with a positive leading coefficient. So are the next two.
Univariate normal(Univariate p);
Univariate gcd(Univariate a, Univariate b, Watch watch);
/// The product of the different factors of `p`, which is not 0.
Univariate squarefree_part(const Univariate& p, Watch watch);

Rational power(const Rational& base, std::size_t exponent);

}  // namespace probant::algebra
