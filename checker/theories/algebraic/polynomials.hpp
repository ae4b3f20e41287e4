// Polynomials in one variable, with rational coefficients.
#pragma once

#include "checker/kernel/number.hpp"

namespace probant::check::algebraic {

/// The constant comes first, and the last coefficient is not 0.
using Polynomial = std::vector<Number>;

/// a + factor · x^shift · b
inline Polynomial add(Polynomial a, const Polynomial& b, const Number& factor, std::size_t shift = 0) {
  require(b.size() + shift <= 256, "a polynomial of an algebraic number has a degree above 255");
  if (a.size() < b.size() + shift) a.resize(b.size() + shift);
  for (std::size_t i = 0; i < b.size(); ++i) a[i + shift] = a[i + shift] + factor * b[i];
  while (!a.empty() && a.back().sign() == 0) a.pop_back();
  return a;
}

inline Polynomial multiply(const Polynomial& a, const Polynomial& b) {
  Polynomial product;
  for (std::size_t i = 0; i < a.size(); ++i) product = add(std::move(product), b, a[i], i);
  return product;
}

/// Returns the remainder, and gives the quotient if that is asked for.
inline Polynomial divide(Polynomial a, const Polynomial& b, Polynomial* quotient = nullptr) {
  while (a.size() >= b.size()) {
    const Number factor = a.back() / b.back();
    const std::size_t shift = a.size() - b.size();
    if (quotient != nullptr) *quotient = add(std::move(*quotient), {1}, factor, shift);
    a = add(std::move(a), b, -factor, shift);
  }
  return a;
}

inline Polynomial derivative(const Polynomial& p) {
  Polynomial result;
  for (std::size_t i = 1; i < p.size(); ++i) result.push_back(p[i] * static_cast<long>(i));
  return result;
}

inline Number value_at(const Polynomial& p, const Number& x) {
  return std::accumulate(p.rbegin(), p.rend(), Number(),
                         [&](const Number& sum, const Number& c) { return sum * x + c; });
}

/// How often the sign changes along the Sturm sequence of `p`, at the point where `sign_at` tells the signs. From one
/// point to a greater, this falls by the number of roots in (first, second], if neither is a multiple root.
int sign_changes(Polynomial p, const auto& sign_at) {
  int changes = 0;
  int last = sign_at(p);
  for (Polynomial next = derivative(p); !next.empty(); std::swap(p, next)) {
    const int sign = sign_at(next);
    if (sign * last < 0) ++changes;
    if (sign != 0) last = sign;
    p = divide(p, next);
    if (!p.empty()) p = add({}, p, Number(-p.back().sign()) / p.back());  // negated, and with shorter numbers
  }
  return changes;
}

}  // namespace probant::check::algebraic
