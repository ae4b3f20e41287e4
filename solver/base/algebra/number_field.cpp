#include "solver/base/algebra/number_field.hpp"

#include <algorithm>
#include <cassert>

namespace probant::algebra {

using Element = NumberField::Element;

namespace {

void drop_leading_zeros(NumberField::Polynomial& p) {
  while (!p.empty() && p.back().empty()) p.pop_back();
}

/// A small number whose product with each root of the monic polynomial is an algebraic integer.
Rational integral_scale(const NumberField::Polynomial& monic) {
  constexpr std::int64_t kSmallFactors = 50;
  Rational scale = 1;
  for (std::size_t distance = 1; distance < monic.size(); ++distance) {
    for (const Rational& coefficient : monic[monic.size() - 1 - distance]) {
      const auto denominator = [&] { return (coefficient * power(scale, distance)).denominator(); };
      Rational rest = denominator();
      for (std::int64_t factor = 2; factor < kSmallFactors && rest != 1; ++factor) {
        for (; euclidean_mod(rest, factor).is_zero(); rest = denominator()) scale *= factor;
      }
      scale *= rest;
    }
  }
  return scale;
}

NumberField::Polynomial as_constants(const Univariate& p) {
  NumberField::Polynomial result;
  result.reserve(p.size());
  for (const Rational& coefficient : p) result.push_back(constant(coefficient));
  return result;
}

/// The field of an irrational root, and the root in it.
std::pair<NumberField, Element> field_of(const Root& root, Watch watch) {
  const Root minimal = root.minimal(watch);
  const Univariate& p = minimal.polynomial();
  const Rational scale = integral_scale(as_constants(scaled(p, p.back().inverse())));
  const Root generator(normal(moved(p, 0, scale.inverse(), watch)), minimal.low() * scale, minimal.high() * scale);
  return {NumberField(generator, watch), {0, scale.inverse()}};
}

/// The sums of the powers of the roots of a monic polynomial, from the 0th, by Newton's identities.
std::vector<Element> power_sums(const NumberField& field, const NumberField::Polynomial& monic, std::size_t count) {
  const std::size_t degree = monic.size() - 1;
  std::vector<Element> sums(count);
  sums[0] = constant(static_cast<std::int64_t>(degree));
  for (std::size_t m = 1; m < count; ++m) {
    if (m <= degree) sums[m] = scaled(monic[degree - m], -static_cast<std::int64_t>(m));
    for (std::size_t i = 1; i < m && i <= degree; ++i)
      sums[m] = add(sums[m], field.times(monic[degree - i], sums[m - i]), -1);
  }
  return sums;
}

}  // namespace

// Elements.

Element NumberField::times(const Element& a, const Element& b) const {
  Element product = multiply(a, b, watch_);
  if (product.size() <= degree()) return product;
  return algebra::divide(std::move(product), generator_.polynomial(), watch_).remainder;
}

/// By Euclid's algorithm, in which each remainder is its cofactor times the element.
Element NumberField::inverse(Element element) const {
  assert(!element.empty());
  Element cofactor = {1};
  for (Element before = generator_.polynomial(), its_cofactor; element.size() > 1;) {
    Division step = algebra::divide(before, element, watch_);
    const Rational scale = step.remainder.back().inverse();  // keeps the numbers short
    before = std::exchange(element, scaled(step.remainder, scale));
    its_cofactor =
        std::exchange(cofactor, scaled(add(its_cofactor, multiply(step.quotient, cofactor, watch_), -1), scale));
  }
  return scaled(cofactor, element[0].inverse());
}

Element NumberField::value_at(const Polynomial& p, const Element& x) const {
  Element sum;
  for (std::size_t i = p.size(); i-- > 0;) sum = add(times(sum, x), p[i]);
  return sum;
}

Element NumberField::value_at(const Univariate& p, const Element& x) const {
  if (p.size() <= 1) return p;
  Element sum;
  for (std::size_t i = p.size(); i-- > 0;) sum = add(times(sum, x), constant(p[i]));
  return sum;
}

/// By the mean value theorem.
NumberField::Interval NumberField::enclosure(const Element& element) const {
  const Rational& low = generator_.low();
  const Rational width = generator_.high() - low;
  Univariate slope = derivative(element);
  for (Rational& coefficient : slope) coefficient = coefficient.abs();
  const Rational error = algebra::value_at(slope, low.abs() + width, watch_) * width;
  const Rational value = algebra::value_at(element, low, watch_);
  return {value - error, value + error};
}

int NumberField::sign(const Element& element) const {
  if (element.size() <= 1) return element.empty() ? 0 : element[0].sign();
  return narrowed(element, [](const Rational& value) { return value.sign(); });
}

Root NumberField::as_root(const Element& element) const {
  if (element.size() <= 1) return Root(element.empty() ? 0 : element[0]);
  return select(norm({scaled(element, -1), {1}}, 0).product, element, Root(0));
}

/// The sum of the last two, which is a root of `p`.
Root NumberField::select(const Univariate& p, const Element& element, const Root& addend) const {
  std::vector<Root> roots = algebra::real_roots(p, watch_);
  while (roots.size() > 1) {
    const Interval interval = enclosure(element);
    std::erase_if(roots, [&](const Root& root) {
      root.halve(watch_);
      return root.high() < interval.low + addend.low() || root.low() > interval.high + addend.high();
    });
    generator_.halve(watch_);
    addend.halve(watch_);
  }
  return std::move(roots.at(0));
}

// Polynomials over the field.

/// Returns the quotient, and leaves the remainder.
NumberField::Polynomial NumberField::divide(Polynomial& rest, const Polynomial& divisor) const {
  const Element unit = inverse(divisor.back());
  Polynomial quotient(rest.size() >= divisor.size() ? rest.size() - divisor.size() + 1 : 0);
  while (rest.size() >= divisor.size()) {
    const std::size_t shift = rest.size() - divisor.size();
    quotient[shift] = times(rest.back(), unit);
    for (std::size_t i = 0; i < divisor.size(); ++i) {
      rest[shift + i] = add(std::move(rest[shift + i]), times(quotient[shift], divisor[i]), -1);
    }
    drop_leading_zeros(rest);
  }
  return quotient;
}

NumberField::Polynomial NumberField::gcd(Polynomial a, Polynomial b) const {
  for (; b.size() > 1; std::swap(a, b)) std::ignore = divide(a, b);
  return b.empty() ? a : Polynomial{{1}};
}

NumberField::Polynomial NumberField::squarefree_part(Polynomial p) const {
  Polynomial slope(p.size() - 1);
  for (std::size_t i = 1; i < p.size(); ++i) slope[i - 1] = scaled(p[i], static_cast<std::int64_t>(i));
  const Polynomial common = gcd(p, std::move(slope));
  return common.size() <= 1 ? p : divide(p, common);
}

/// The sums are of roots that are scaled to algebraic integers, which keeps fractions out.
NumberField::Norm NumberField::norm(Polynomial p, const Rational& shear) const {
  const Element unit = inverse(p.back());
  for (Element& coefficient : p) coefficient = times(coefficient, unit);
  for (std::size_t done = 0; done + 1 < p.size() && !shear.is_zero(); ++done) {
    for (std::size_t i = p.size() - 1; i > done; --i) p[i - 1] = add(p[i - 1], times(p[i], {0, 1}), -shear);
  }
  const Rational scale = integral_scale(p);
  for (std::size_t i = 0; i < p.size(); ++i) p[i] = scaled(p[i], power(scale, p.size() - 1 - i));

  const std::vector<Element> traces = power_sums(*this, as_constants(generator_.polynomial()), degree() + 1);
  const auto trace = [&](const Element& element, std::size_t shift) {
    Rational sum;
    for (std::size_t i = 0; i < element.size(); ++i)
      sum.add_product(element[i], algebra::value_at(traces[i + shift], 0, {}));
    return sum;
  };
  const std::size_t count = degree() * (p.size() - 1);
  const std::vector<Element> sums = power_sums(*this, p, count + 1);
  std::vector<Rational> plain(count + 1);
  std::vector<Rational> weights(count + 1);
  Norm result{Univariate(count + 1), Univariate(count)};
  result.product[count] = 1;
  for (std::size_t m = 1; m <= count; ++m) {
    plain[m] = trace(sums[m], 0);
    weights[m] = trace(sums[m - 1], 1);
    Rational sum;
    for (std::size_t i = 0; i < m; ++i) {
      sum.add_product(result.product[count - i], plain[m - i]);
      result.weighted[count - m].add_product(result.product[count - i], weights[m - i]);
    }
    result.product[count - m] = exact_quotient(sum, -static_cast<std::int64_t>(m));
    watch_.note(2 * (m + degree()) * effort(sum));
  }
  return {moved(std::move(result.product), 0, scale, watch_),
          scaled(moved(std::move(result.weighted), 0, scale, watch_), scale)};
}

/// They are those roots of the norm at which the squarefree part changes its sign.
std::vector<Root> NumberField::real_roots(const Polynomial& p) const {
  if (std::ranges::all_of(p, [](const Element& coefficient) { return coefficient.size() <= 1; })) {
    Univariate plain(p.size());
    for (std::size_t i = 0; i < p.size(); ++i) plain[i] = p[i].empty() ? 0 : p[i][0];
    return algebra::real_roots(plain, watch_);
  }
  if (p.size() == 1) return {};
  const Polynomial simple = squarefree_part(p);
  const std::vector<Root> candidates = algebra::real_roots(norm(simple, 0).product, watch_);
  std::vector<Root> roots;
  int last = 0;
  for (std::size_t next = 0; next <= candidates.size(); ++next) {
    const Root* const lower = next > 0 ? &candidates[next - 1] : nullptr;
    const Rational between = simple_between(lower, next < candidates.size() ? &candidates[next] : nullptr, watch_);
    const int now = sign(value_at(simple, constant(between)));
    if (lower != nullptr && now != last) roots.push_back(*lower);
    last = now;
  }
  return roots;
}

/// The new generator is a multiple of root + shear · α, for a shear that makes the norm squarefree.
NumberField::Extension NumberField::adjoin(const Polynomial& p, const Root& root) const {
  const Element same = degree() == 1 ? Element() : Element{0, 1};
  if (p.size() == 2) return {*this, same, scaled(times(p[0], inverse(p[1])), -1)};
  if (root.is_rational(watch_)) return {*this, same, constant(root.low())};
  if (degree() == 1) {
    auto [field, value] = field_of(root, watch_);
    return {std::move(field), {}, std::move(value)};
  }
  const Polynomial simple = squarefree_part(p);
  if (simple.size() == 2) return adjoin(simple, root);
  Rational shear;
  Norm found = norm(simple, shear);
  while (algebra::squarefree_part(found.product, watch_).size() < found.product.size())
    found = norm(simple, shear += 1);
  const auto [wider, sum] = field_of(select(found.product, scaled(same, shear), root), watch_);
  const Element old =
      wider.times(wider.value_at(found.weighted, sum), wider.inverse(wider.value_at(derivative(found.product), sum)));
  return {wider, old, add(sum, old, -shear)};
}

}  // namespace probant::algebra
