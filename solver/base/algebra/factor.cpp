#include "solver/base/algebra/factor.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>

#include "solver/base/random.hpp"

namespace probant::algebra {

namespace {

constexpr std::int64_t kLargePrime = 2147483647;
constexpr int kPrimesTried = 3;
constexpr std::int64_t kSpareModulus = 1 << 30;  // beyond the coefficients of a factor

/// Polynomials whose coefficients are the residues from 0 up. Only a leading coefficient that is prime to the modulus
/// may divide, so `gcd` and `cofactor` need a prime.
class Residues {
 public:
  Residues(Rational modulus, Watch watch) : modulus_(std::move(modulus)), watch_(watch) {}

  [[nodiscard]] Univariate reduce(Univariate p) const {
    for (Rational& coefficient : p) coefficient = euclidean_mod(coefficient, modulus_);
    return add(std::move(p), {});
  }
  /// With the coefficients nearest to 0.
  [[nodiscard]] Univariate centred(Univariate p) const {
    for (Rational& coefficient : p) coefficient -= coefficient * 2 > modulus_ ? modulus_ : 0;
    return p;
  }
  /// Of the modulus, that the residue is.
  [[nodiscard]] double share(const Rational& value) const {
    return (euclidean_mod(value, modulus_) / modulus_).to_double();
  }
  [[nodiscard]] Univariate times(const Univariate& a, const Univariate& b) const {
    return reduce(multiply(a, b, watch_));
  }
  [[nodiscard]] Univariate minus(Univariate a, const Univariate& b) const { return reduce(add(std::move(a), b, -1)); }
  [[nodiscard]] Univariate monic(const Univariate& p) const { return reduce(scaled(p, inverse(p.back()))); }

  [[nodiscard]] Division divided(Univariate rest, const Univariate& divisor) const {
    const Rational unit = inverse(divisor.back());
    Univariate quotient(rest.size() >= divisor.size() ? rest.size() - divisor.size() + 1 : 0);
    watch_.note(quotient.size() * divisor.size() * effort(modulus_));
    for (std::size_t shift = quotient.size(); shift-- > 0;) {
      quotient[shift] = euclidean_mod(euclidean_mod(rest[shift + divisor.size() - 1], modulus_) * unit, modulus_);
      for (std::size_t i = 0; i < divisor.size(); ++i) {
        rest[shift + i] = euclidean_mod(rest[shift + i] - quotient[shift] * divisor[i], modulus_);
      }
    }
    return {reduce(std::move(quotient)), reduce(std::move(rest))};
  }

  [[nodiscard]] Univariate gcd(Univariate a, Univariate b) const {
    while (!b.empty()) a = std::exchange(b, divided(a, b).remainder);
    return monic(a);
  }

  /// The s for which s·a is 1 modulo b. The two are coprime.
  [[nodiscard]] Univariate cofactor(Univariate a, Univariate b) const {
    Univariate of_a = {1};
    for (Univariate of_b; !b.empty();) {
      Division step = divided(a, b);
      a = std::exchange(b, std::move(step.remainder));
      of_a = std::exchange(of_b, minus(of_a, times(step.quotient, of_b)));
    }
    return times(of_a, {inverse(a[0])});
  }

  [[nodiscard]] Univariate raised(Univariate base, Rational exponent, const Univariate& divisor) const {
    Univariate result = {1};
    for (; !exponent.is_zero(); exponent = euclidean_div(exponent, 2)) {
      if (!euclidean_mod(exponent, 2).is_zero()) result = divided(times(result, base), divisor).remainder;
      base = divided(times(base, base), divisor).remainder;
    }
    return result;
  }

 private:
  [[nodiscard]] Rational inverse(Rational value) const {
    Rational of_value = 1;
    for (Rational other = modulus_, of_other; !other.is_zero();) {
      const Rational quotient = euclidean_div(value, other);
      value = std::exchange(other, value - quotient * other);
      of_value = std::exchange(of_other, of_value - quotient * of_other);
    }
    assert(value == 1);
    return euclidean_mod(of_value, modulus_);
  }

  Rational modulus_;
  Watch watch_;
};

/// Of a squarefree monic polynomial, modulo an odd prime.
std::vector<Univariate> factors_modulo(std::int64_t prime, Univariate rest, Watch watch) {
  const Residues field(prime, watch);
  Random random(1);
  std::vector<Univariate> factors;
  Univariate frobenius = {0, 1};
  for (std::size_t degree = 1; 2 * degree < rest.size(); ++degree) {
    frobenius = field.raised(frobenius, prime, rest);
    std::vector<Univariate> products = {field.gcd(rest, field.minus(frobenius, {0, 1}))};
    rest = field.divided(rest, products[0]).quotient;
    while (!products.empty()) {
      const Univariate product = std::move(products.back());
      products.pop_back();
      if (product.size() == degree + 1) factors.push_back(product);
      if (product.size() <= degree + 1) continue;
      Univariate guess(product.size() - 1);
      for (Rational& coefficient : guess) coefficient = random.below(static_cast<std::uint32_t>(prime));
      const Univariate symbol = field.raised(field.reduce(guess), (power(prime, degree) - 1) / 2, product);
      products.push_back(field.gcd(product, field.minus(symbol, {1})));
      products.push_back(field.divided(product, products.back()).quotient);
    }
  }
  if (rest.size() > 1) factors.push_back(std::move(rest));
  return factors;
}

/// The monic factor of `p` modulo `modulus` that is `factor` modulo the prime. The modulus is the prime squared again
/// and again. This is Newton's iteration, with s the inverse of p/factor modulo the factor.
Univariate lift(const Univariate& p, Univariate factor, std::int64_t prime, const Rational& modulus, Watch watch) {
  const Residues field(prime, watch);
  Univariate s = field.cofactor(field.divided(field.reduce(p), factor).quotient, factor);
  for (Rational reached = prime; reached < modulus;) {
    reached *= Rational(reached);
    const Residues ring(reached, watch);
    const Univariate error = ring.divided(ring.reduce(p), factor).remainder;
    factor = ring.reduce(add(factor, ring.divided(ring.times(s, error), factor).remainder));
    const Univariate other = ring.divided(ring.reduce(p), factor).quotient;
    s = ring.divided(ring.times(s, ring.minus({2}, ring.times(s, other))), factor).remainder;
  }
  return factor;
}

std::int64_t next_odd_prime(std::int64_t number) {
  for (std::int64_t divisor = 2; divisor * divisor <= number + 2; ++divisor) {
    if ((number + 2) % divisor == 0) return next_odd_prime(number + 2);
  }
  return number + 2;
}

/// Moves to the next set of as many numbers below `count`, in ascending order. False after the last.
bool next_subset(std::vector<std::size_t>& chosen, std::size_t count) {
  for (std::size_t place = chosen.size(); place-- > 0;) {
    if (chosen[place] + chosen.size() - place >= count) continue;
    std::iota(chosen.begin() + static_cast<std::ptrdiff_t>(place), chosen.end(), chosen[place] + 1);
    return true;
  }
  return false;
}

/// Takes out of `rest` a true factor that is made of this many parts, and these out of the list. Empty if there is
/// none.
Univariate take_factor(Univariate& rest, std::vector<Univariate>& parts, std::size_t count, const Residues& ring,
                       Watch watch) {
  std::vector<std::size_t> chosen(count);
  std::iota(chosen.begin(), chosen.end(), 0);
  // The second coefficient of a product is the sum of theirs, and must be small (Abbott, Shoup and Zimmermann). That
  // and the constant rule out nearly all.
  std::vector<double> shares;
  shares.reserve(parts.size());
  for (const Univariate& part : parts) shares.push_back(ring.share(part[part.size() - 2] * rest.back()));
  do {
    watch.note();
    double sum = 0;
    for (const std::size_t part : chosen) sum += shares[part];
    if (std::abs(sum - std::round(sum)) * kSpareModulus > 2) continue;
    Univariate last = ring.reduce({rest.back()});
    for (const std::size_t part : chosen) last = ring.times(last, constant(parts[part][0]));
    if (last.empty() ? !rest[0].is_zero() : !(rest[0] * rest.back() / ring.centred(last)[0]).is_integer()) continue;
    Univariate product = {rest.back()};
    for (const std::size_t part : chosen) product = ring.times(product, parts[part]);
    product = normal(ring.centred(std::move(product)));
    Division division = divide(rest, product, watch);
    if (!division.remainder.empty()) continue;
    rest = std::move(division.quotient);
    for (std::size_t place = count; place-- > 0;)
      parts.erase(parts.begin() + static_cast<std::ptrdiff_t>(chosen[place]));
    return product;
  } while (next_subset(chosen, parts.size()));
  return {};
}

bool are_coprime_modulo(std::int64_t prime, const Univariate& a, const Univariate& b, Watch watch) {
  const Residues field(prime, watch);
  return !euclidean_mod(a.back(), prime).is_zero() && field.gcd(field.reduce(a), field.reduce(b)).size() == 1;
}

}  // namespace

std::vector<Univariate> irreducible_factors(const Univariate& p, Watch watch) {
  if (p.size() <= 2) return {p};
  std::int64_t prime = 0;
  std::vector<Univariate> parts;
  for (std::int64_t candidate = 3, tried = 0; tried < kPrimesTried && parts.size() != 1;
       candidate = next_odd_prime(candidate)) {
    if (!are_coprime_modulo(candidate, p, derivative(p), watch)) continue;
    const Residues field(candidate, watch);
    std::vector<Univariate> found = factors_modulo(candidate, field.monic(field.reduce(p)), watch);
    if (tried++ > 0 && found.size() >= parts.size()) continue;
    parts = std::move(found);
    prime = candidate;
  }
  if (parts.size() == 1) return {p};

  Rational bound;  // Mignotte's
  for (const Rational& coefficient : p) bound += coefficient.abs();
  bound *= power(2, p.size()) * p.back() * kSpareModulus;
  Rational modulus = prime;
  while (modulus <= bound) modulus *= Rational(modulus);
  for (Univariate& part : parts) part = lift(p, std::move(part), prime, modulus, watch);

  const Residues ring(modulus, watch);
  std::vector<Univariate> factors;
  Univariate rest = p;
  for (std::size_t count = 1; 2 * count <= parts.size();) {
    Univariate factor = take_factor(rest, parts, count, ring, watch);
    factor.empty() ? void(++count) : factors.push_back(std::move(factor));
  }
  factors.push_back(std::move(rest));
  return factors;
}

bool seem_coprime(const Univariate& a, const Univariate& b, Watch watch) {
  return are_coprime_modulo(kLargePrime, a, b, watch);
}

}  // namespace probant::algebra
