#include "solver/base/algebra/roots.hpp"

#include <algorithm>
#include <cassert>

#include "solver/base/algebra/factor.hpp"

namespace probant::algebra {

namespace {

/// Roots whose intervals still overlap after this many halvings are probably equal.
constexpr int kHalvingsBeforeGcd = 6;

bool changes_sign(const Univariate& p, const Rational& low, const Rational& high, Watch watch) {
  return value_at(p, low, watch).sign() * value_at(p, high, watch).sign() < 0;
}

/// A bound on the roots between 0 and 1, which is exact if it is 0 or 1.
int descartes_bound(Univariate p, Watch watch) {
  std::ranges::reverse(p);
  int changes = 0;
  int last = 0;
  for (const Rational& coefficient : moved(std::move(p), 1, 1, watch)) {
    changes += coefficient.sign() * last < 0 ? 1 : 0;
    last = coefficient.is_zero() ? last : coefficient.sign();
  }
  return changes;
}

/// A power of two that is greater than the size of every root (Fujiwara).
Rational root_bound(const Univariate& p, Watch watch) {
  Rational half = 1;
  for (std::size_t distance = 1; distance < p.size(); ++distance) {
    const Rational size = p[p.size() - 1 - distance].abs();
    for (; power(half, distance) * p.back() <= size; half *= 2) watch.note(distance * effort(size));
  }
  return half * 2;
}

/// Adds the roots of a squarefree polynomial. If it meets one exactly, it returns that instead.
std::optional<Rational> isolate(const Univariate& p, std::vector<Root>& roots, Watch watch) {
  struct Piece {
    Univariate scaled;  // has between 0 and 1 the roots that `p` has from `start` on, over `width`
    Rational start;
    Rational width;
  };
  if (p[0].is_zero()) return 0;
  if (p.size() == 2) return -p[0] / p[1];
  const Rational bound = root_bound(p, watch);
  std::vector<Piece> pieces = {{moved(p, 0, bound, watch), 0, bound}, {moved(p, 0, -bound, watch), 0, -bound}};
  while (!pieces.empty()) {
    auto [scaled, start, width] = std::move(pieces.back());
    pieces.pop_back();
    const int count = descartes_bound(scaled, watch);
    if (count == 1) roots.emplace_back(p, std::min(start, start + width), std::max(start, start + width));
    if (count <= 1) continue;
    std::ranges::reverse(scaled);
    scaled = moved(std::move(scaled), 0, 2, watch);
    std::ranges::reverse(scaled);
    width /= 2;
    pieces.push_back({moved(scaled, 1, 1, watch), start + width, width});
    if (pieces.back().scaled[0].is_zero()) return start + width;
    pieces.push_back({std::move(scaled), start, width});
  }
  return std::nullopt;
}

/// The one with the least denominator, and then the least size, in the open interval. By continued fractions.
Rational simplest(std::optional<Rational> low, std::optional<Rational> high) {
  if ((!low || low->sign() < 0) && (!high || high->sign() > 0)) return 0;
  if (high && high->sign() <= 0) return -simplest(-*high, low ? std::optional(-*low) : std::nullopt);
  std::vector<Rational> wholes;
  while (high && low->floor() + 1 >= *high) {
    const Rational& whole = wholes.emplace_back(low->floor());
    const Rational rest = *low - whole;
    low = (*high - whole).inverse();
    high = rest.is_zero() ? std::nullopt : std::optional(rest.inverse());
  }
  Rational result = low->floor() + 1;
  for (; !wholes.empty(); wholes.pop_back()) result = wholes.back() + result.inverse();
  return result;
}

}  // namespace

Root::Root(Univariate polynomial, Rational low, Rational high)
    : polynomial_(std::move(polynomial)),
      low_(std::move(low)),
      high_(std::move(high)),
      sign_at_low_(value_at(polynomial_, low_, {}).sign()) {
  assert(low_ < high_ && changes_sign(polynomial_, low_, high_, {}));
}

int Root::compare(const Rational& other, Watch watch) const {
  if (is_exact()) return (low_ - other).sign();
  if (other <= low_ || other >= high_) return other <= low_ ? 1 : -1;
  const int side = value_at(polynomial_, other, watch).sign() * sign_at_low_;
  if (side >= 0) low_ = other;
  if (side <= 0) high_ = other;
  return side;
}

void Root::halve(Watch watch) const { std::ignore = compare((low_ + high_) / 2, watch); }

int Root::compare(const Root& other, Watch watch) const {
  for (int halvings = 0; this != &other; ++halvings) {
    if (other.is_exact()) return compare(other.low_, watch);
    if (is_exact()) return -other.compare(low_, watch);
    if (high_ <= other.low_ || low_ >= other.high_) return high_ <= other.low_ ? -1 : 1;
    const bool is_twin = polynomial_ == other.polynomial_;
    if (halvings == (is_twin ? 0 : kHalvingsBeforeGcd)) {
      const Univariate common = is_twin ? polynomial_ : gcd(polynomial_, other.polynomial_, watch);
      if (changes_sign(common, std::max(low_, other.low_), std::min(high_, other.high_), watch)) break;
    }
    halve(watch);
    other.halve(watch);
  }
  return 0;
}

/// The denominator of a rational root divides the leading coefficient.
bool Root::is_rational(Watch watch) const {
  const Rational& lead = polynomial_.back();
  while ((high_ - low_) * lead > 1) halve(watch);
  return is_exact() || compare(((low_ * lead).floor() + 1) / lead, watch) == 0;
}

Rational Root::floor(Watch watch) const {
  while (high_ - low_ > 1) halve(watch);
  const Rational next = low_.floor() + 1;
  return compare(next, watch) >= 0 ? next : next - 1;
}

Root Root::minimal(Watch watch) const {
  if (is_rational(watch)) return Root(low_);
  std::vector<Univariate> factors = irreducible_factors(polynomial_, watch);
  const auto has_it = [&](const Univariate& factor) { return changes_sign(factor, low_, high_, watch); };
  return {std::move(*std::ranges::find_if(factors, has_it)), low_, high_};
}

std::vector<Root> real_roots(const Univariate& p, Watch watch) {
  std::vector<Root> roots;
  for (Univariate rest = squarefree_part(p, watch); rest.size() > 1;) {
    const auto known = std::ssize(roots);
    const std::optional<Rational> exact = isolate(rest, roots, watch);
    if (!exact) break;
    roots.erase(roots.begin() + known, roots.end());
    rest = divide(rest, roots.emplace_back(*exact).polynomial(), watch).quotient;
  }
  std::ranges::sort(roots, [&](const Root& a, const Root& b) { return a.compare(b, watch) < 0; });
  return roots;
}

/// It tries the simplest number between the outer ends of their intervals, until that lies between the two.
Rational simple_between(const Root* lower, const Root* upper, Watch watch) {
  while (true) {
    Rational guess = simplest(lower != nullptr ? std::optional(lower->low()) : std::nullopt,
                              upper != nullptr ? std::optional(upper->high()) : std::nullopt);
    watch.note(8 * effort(guess));
    const bool is_low = lower != nullptr && lower->compare(guess, watch) >= 0;
    if (!is_low && (upper == nullptr || upper->compare(guess, watch) > 0)) return guess;
    (is_low ? lower : upper)->halve(watch);
  }
}

}  // namespace probant::algebra
