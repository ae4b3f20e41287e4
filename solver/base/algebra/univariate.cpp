#include "solver/base/algebra/univariate.hpp"

#include <algorithm>
#include <cassert>

#include "solver/base/algebra/factor.hpp"

namespace probant::algebra {

/// Each operation on a fraction takes a gcd.
std::size_t effort(const Rational& number) {
  const std::size_t limbs = number.limbs();
  if (limbs == 0) return number.is_integer() ? 1 : 2;
  return number.is_integer() ? 3 + limbs / 4 + limbs * limbs / 128 : 8 + 4 * limbs + limbs * limbs / 32;
}

std::size_t effort(const Univariate& p) {
  std::size_t most = 1;
  for (const Rational& coefficient : p) most = std::max(most, effort(coefficient));
  return most;
}

Univariate add(Univariate a, const Univariate& b, const Rational& factor, std::size_t shift) {
  a.resize(std::max(a.size(), b.size() + shift));
  for (std::size_t i = 0; i < b.size(); ++i) a[i + shift].add_product(factor, b[i]);
  while (!a.empty() && a.back().is_zero()) a.pop_back();
  return a;
}

Univariate multiply(const Univariate& a, const Univariate& b, Watch watch) {
  watch.note(1 + a.size() * b.size() * std::max(effort(a), effort(b)));
  Univariate product;
  for (std::size_t i = a.size(); i-- > 0;) product = add(std::move(product), b, a[i], i);
  return product;
}

Division divide(Univariate dividend, const Univariate& divisor, Watch watch) {
  assert(!divisor.empty());
  Division result{{}, std::move(dividend)};
  Univariate& rest = result.remainder;
  if (rest.size() >= divisor.size()) result.quotient.resize(rest.size() - divisor.size() + 1);
  while (rest.size() >= divisor.size()) {
    const std::size_t shift = rest.size() - divisor.size();
    result.quotient[shift] = exact_quotient(rest.back(), divisor.back());
    watch.note(divisor.size() * effort(result.quotient[shift]));
    rest = add(std::move(rest), divisor, -result.quotient[shift], shift);
  }
  return result;
}

Univariate derivative(const Univariate& p) {
  Univariate result(p.empty() ? 0 : p.size() - 1);
  for (std::size_t i = 1; i < p.size(); ++i) result[i - 1] = p[i] * static_cast<std::int64_t>(i);
  return result;
}

/// The denominator of `x` is kept apart, which saves a gcd in each step.
Rational value_at(const Univariate& p, const Rational& x, Watch watch) {
  const Rational numerator = x.numerator();
  const Rational denominator = x.denominator();
  Rational sum;
  Rational scale = 1;
  for (std::size_t i = p.size(); i-- > 0;) {
    sum *= numerator;
    sum.add_product(p[i], scale);
    if (i > 0) scale *= denominator;
  }
  watch.note(1 + 2 * p.size() * effort(sum));
  return sum / scale;
}

Univariate moved(Univariate p, const Rational& origin, const Rational& factor, Watch watch) {
  for (std::size_t done = 0; done + 1 < p.size() && !origin.is_zero(); ++done) {
    for (std::size_t i = p.size() - 1; i > done; --i) p[i - 1].add_product(origin, p[i]);
    watch.note((p.size() - done) * effort(p[done]));
  }
  Rational scale = 1;
  for (Rational& coefficient : p) {
    coefficient *= scale;
    scale *= factor;
  }
  watch.note(p.size() * effort(p));
  return p;
}

Univariate primitive(Univariate p) {
  Rational unit;
  for (const Rational& coefficient : p) {
    if (unit != 1 || !coefficient.is_integer()) unit = gcd(unit, coefficient);
  }
  if (unit == 1) return p;
  for (Rational& coefficient : p) coefficient = exact_quotient(coefficient, unit);
  return p;
}

Univariate normal(Univariate p) { return primitive(!p.empty() && p.back().sign() < 0 ? scaled(p, -1) : std::move(p)); }

/// By the primitive remainder sequence, unless a prime shows at once that there is no common factor.
Univariate gcd(Univariate a, Univariate b, Watch watch) {
  a = normal(std::move(a));
  b = normal(std::move(b));
  if (a.size() < b.size()) std::swap(a, b);
  if (b.size() > 3 && seem_coprime(a, b, watch)) return {1};
  while (!b.empty()) {
    const Rational scale = power(b.back(), a.size() - b.size() + 1);
    a = normal(divide(scaled(a, scale), b, watch).remainder);
    watch.note(4 * a.size() * effort(scale));
    std::swap(a, b);
  }
  return a;
}

Univariate squarefree_part(const Univariate& p, Watch watch) {
  assert(!p.empty());
  return p.size() <= 2 ? normal(p) : normal(divide(normal(p), gcd(p, derivative(p), watch), watch).quotient);
}

Rational power(const Rational& base, std::size_t exponent) {
  Rational result = 1;
  for (Rational square = base; exponent > 0; exponent /= 2) {
    if (exponent % 2 == 1) result *= square;
    if (exponent > 1) square *= Rational(square);
  }
  return result;
}

}  // namespace probant::algebra
