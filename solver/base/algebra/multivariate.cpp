// Resultants and common factors both come from the subresultant remainder sequence (Collins, Brown), whose divisions
// are exact and keep the coefficients small.
#include "solver/base/algebra/multivariate.hpp"

#include <algorithm>
#include <cassert>

namespace probant::algebra {

namespace {

using Coefficients = std::vector<Multivariate>;

constexpr std::size_t kWorkOfNode = 2;

Multivariate assemble(int variable, Coefficients coefficients) {
  while (!coefficients.empty() && coefficients.back().is_zero()) coefficients.pop_back();
  if (coefficients.size() > 1) return {variable, 0, std::move(coefficients)};
  return coefficients.empty() ? Multivariate() : std::move(coefficients[0]);
}

Multivariate raised(const Multivariate& base, std::size_t exponent, Watch watch) {
  Multivariate result = Multivariate::of(1);
  for (; exponent > 0; --exponent) result = multiply(result, base, watch);
  return result;
}

/// Subtracts factor · x^shift · divisor.
void reduce(Coefficients& rest, const Multivariate& factor, std::size_t shift, const Coefficients& divisor,
            Watch watch) {
  for (std::size_t i = 0; i < divisor.size(); ++i) {
    rest[shift + i] = add(std::move(rest[shift + i]), multiply(factor, divisor[i], watch), -1, watch);
  }
}

/// The division leaves no remainder.
Multivariate exact_quotient(Multivariate dividend, const Multivariate& divisor, Watch watch) {
  if (divisor.is_number() && divisor.number == 1) return dividend;
  if (dividend.is_number() && divisor.is_number()) {
    watch.note(effort(dividend.number));
    return Multivariate::of(exact_quotient(dividend.number, divisor.number));
  }
  if (dividend.variable > divisor.variable || dividend.is_zero()) {
    for (Multivariate& part : dividend.coefficients) part = exact_quotient(std::move(part), divisor, watch);
    return dividend;
  }
  assert(dividend.variable == divisor.variable && dividend.degree() >= divisor.degree());
  Coefficients quotient(dividend.degree() - divisor.degree() + 1);
  for (std::size_t shift = quotient.size(); shift-- > 0;) {
    quotient[shift] =
        exact_quotient(dividend.coefficients[shift + divisor.degree()], divisor.coefficients.back(), watch);
    reduce(dividend.coefficients, quotient[shift], shift, divisor.coefficients, watch);
  }
  return assemble(divisor.variable, std::move(quotient));
}

Multivariate pseudo_remainder(Multivariate dividend, const Multivariate& divisor, Watch watch) {
  Coefficients& rest = dividend.coefficients;
  for (std::size_t shift = dividend.degree() - divisor.degree() + 1; shift-- > 0; rest.pop_back()) {
    const Multivariate lead = rest.back();
    for (Multivariate& part : rest) part = multiply(part, divisor.coefficients.back(), watch);
    reduce(rest, lead, shift, divisor.coefficients, watch);
  }
  return assemble(divisor.variable, std::move(rest));
}

struct Subresultant {
  Multivariate polynomial;  // the last of the sequence that is not 0
  Multivariate principal;   // its leading coefficient as a subresultant
};

Subresultant last_subresultant(Multivariate a, Multivariate b, Watch watch) {
  assert(a.variable == b.variable && !a.is_number());
  if (a.degree() < b.degree()) std::swap(a, b);
  Multivariate lead = Multivariate::of(1);
  Multivariate principal = lead;
  while (true) {
    const bool is_last = b.variable != a.variable;
    const std::size_t gap = a.degree() - (is_last ? 0 : b.degree());
    Multivariate rest;
    if (!is_last) {
      rest = exact_quotient(pseudo_remainder(a, b, watch), multiply(lead, raised(principal, gap, watch), watch), watch);
    }
    lead = is_last ? b : b.coefficients.back();
    if (gap > 0) principal = exact_quotient(raised(lead, gap, watch), raised(principal, gap - 1, watch), watch);
    if (rest.is_zero()) return {std::move(b), std::move(principal)};
    a = std::exchange(b, std::move(rest));
  }
}

/// Takes the gcd with each of its numbers. The sign is that of the leading one.
void gather_unit(const Multivariate& p, Rational& unit) {
  if (p.is_number() && !p.is_zero()) unit = gcd(unit.abs(), p.number) * p.number.sign();
  for (const Multivariate& part : p.coefficients) gather_unit(part, unit);
}

Multivariate without_unit(const Multivariate& p, Watch watch) {
  Rational unit;
  gather_unit(p, unit);
  return exact_quotient(p, Multivariate::of(unit), watch);
}

Multivariate common_factor(const Multivariate& a, const Multivariate& b, Watch watch);

/// The common factor of `start` and all coefficients.
Multivariate content(const Multivariate& p, Multivariate start, Watch watch) {
  const auto is_unit = [](const Multivariate& part) { return part.is_number() && !part.is_zero(); };
  if (std::ranges::any_of(p.coefficients, is_unit)) return Multivariate::of(1);
  for (std::size_t i = p.coefficients.size(); i-- > 0;) start = common_factor(start, p.coefficients[i], watch);
  return start;
}

/// Up to a number.
Multivariate common_factor(const Multivariate& a, const Multivariate& b, Watch watch) {
  if (a.is_zero() || b.is_zero()) return a.is_zero() ? b : a;
  if (a.is_number() || b.is_number()) return Multivariate::of(1);
  if (a.variable != b.variable) return a.variable > b.variable ? content(a, b, watch) : content(b, a, watch);
  Multivariate lower = content(a, content(b, {}, watch), watch);
  const Multivariate last = last_subresultant(a, b, watch).polynomial;
  if (last.variable != a.variable) return lower;
  return without_unit(multiply(lower, exact_quotient(last, content(last, {}, watch), watch), watch), watch);
}

bool is_univariate(const Multivariate& p) { return std::ranges::all_of(p.coefficients, &Multivariate::is_number); }

Multivariate squarefree_univariate(const Multivariate& p, Watch watch) {
  Univariate plain;
  for (const Multivariate& part : p.coefficients) plain.push_back(part.number);
  Coefficients parts;
  for (const Rational& number : squarefree_part(plain, watch)) parts.push_back(Multivariate::of(number));
  return assemble(p.variable, std::move(parts));
}

}  // namespace

bool operator==(const Multivariate& a, const Multivariate& b) {
  return a.variable == b.variable && a.number == b.number && a.coefficients == b.coefficients;
}

std::strong_ordering operator<=>(const Multivariate& a, const Multivariate& b) {
  if (a.variable != b.variable) return a.variable <=> b.variable;
  if (a.is_number()) return a.number <=> b.number;
  if (a.degree() != b.degree()) return a.degree() <=> b.degree();
  for (std::size_t i = a.coefficients.size(); i-- > 0;) {
    if (const auto order = a.coefficients[i] <=> b.coefficients[i]; std::is_neq(order)) return order;
  }
  return std::strong_ordering::equal;
}

Multivariate add(Multivariate a, const Multivariate& b, const Rational& factor, Watch watch) {
  if (b.is_zero()) return a;
  if (a.is_number() && b.is_number()) {
    a.number.add_product(factor, b.number);
    watch.note(effort(a.number));
    return a;
  }
  watch.note(kWorkOfNode);
  if (a.variable > b.variable) {
    a.coefficients[0] = add(std::move(a.coefficients[0]), b, factor, watch);
    return a;
  }
  Coefficients parts;
  a.variable == b.variable ? void(parts = std::move(a.coefficients)) : parts.push_back(std::move(a));
  parts.resize(std::max(parts.size(), b.coefficients.size()));
  for (std::size_t i = 0; i < b.coefficients.size(); ++i) {
    parts[i] = add(std::move(parts[i]), b.coefficients[i], factor, watch);
  }
  return assemble(b.variable, std::move(parts));
}

Multivariate multiply(const Multivariate& a, const Multivariate& b, Watch watch) {
  if (a.variable < b.variable) return multiply(b, a, watch);
  if (b.is_number()) return b.is_zero() ? Multivariate() : add({}, a, b.number, watch);
  const std::span<const Multivariate> others = a.variable == b.variable ? std::span(b.coefficients) : std::span(&b, 1);
  Coefficients parts(a.degree() + others.size());
  watch.note(kWorkOfNode + a.coefficients.size() * others.size());
  for (std::size_t i = 0; i < a.coefficients.size(); ++i) {
    for (std::size_t j = 0; j < others.size(); ++j) {
      Multivariate product = multiply(a.coefficients[i], others[j], watch);
      parts[i + j] = parts[i + j].is_zero() ? std::move(product) : add(std::move(parts[i + j]), product, 1, watch);
    }
  }
  return assemble(a.variable, std::move(parts));
}

Multivariate derivative(const Multivariate& p, Watch watch) {
  Coefficients parts(p.degree());
  for (std::size_t i = 1; i <= parts.size(); ++i) {
    parts[i - 1] = add({}, p.coefficients[i], static_cast<std::int64_t>(i), watch);
  }
  return assemble(p.variable, std::move(parts));
}

Multivariate resultant(const Multivariate& a, const Multivariate& b, Watch watch) {
  return last_subresultant(a, b, watch).principal;
}

std::vector<Multivariate> split(const Multivariate& p, Watch watch) {
  std::vector<Multivariate> parts;
  for (Multivariate rest = p; !rest.is_number();) {
    if (rest.coefficients[0].is_zero()) {
      parts.push_back(Multivariate::of_variable(rest.variable));
      Coefficients& own = rest.coefficients;
      own.erase(own.begin(), std::ranges::find_if_not(own, &Multivariate::is_zero));
      rest = assemble(rest.variable, std::move(own));
      continue;
    }
    Multivariate lower = content(rest, {}, watch);
    rest = exact_quotient(std::move(rest), lower, watch);
    if (is_univariate(rest)) {
      rest = squarefree_univariate(rest, watch);
    } else if (rest.degree() > 1) {
      rest = exact_quotient(rest, common_factor(rest, derivative(rest, watch), watch), watch);
    }
    parts.push_back(without_unit(rest, watch));
    rest = std::move(lower);
  }
  return parts;
}

NumberField::Element value_at(const Multivariate& p, const NumberField& field,
                              std::span<const NumberField::Element> values) {
  return p.is_number() ? constant(p.number) : field.value_at(partial_value(p, field, values), values[p.variable]);
}

NumberField::Polynomial partial_value(const Multivariate& p, const NumberField& field,
                                      std::span<const NumberField::Element> values) {
  NumberField::Polynomial result;
  result.reserve(p.coefficients.size());
  for (const Multivariate& part : p.coefficients) result.push_back(value_at(part, field, values));
  while (!result.empty() && result.back().empty()) result.pop_back();
  return result;
}

}  // namespace probant::algebra
