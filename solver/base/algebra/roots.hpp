// Real algebraic numbers, each as a polynomial and an interval in which it has that one root.
//
// Roots are isolated by bisection and Descartes' rule of signs (Collins and Akritas). A comparison narrows the
// intervals as far as it needs, which changes no value.
#pragma once

#include <optional>
#include <vector>

#include "solver/base/algebra/univariate.hpp"

namespace probant::algebra {

class Root {
 public:
  explicit Root(const Rational& value) : polynomial_(normal({-value, 1})), low_(value), high_(value) {}
  /// The polynomial is squarefree and `normal`, is not 0 at either end, and has one root between them.
  Root(Univariate polynomial, Rational low, Rational high);

  [[nodiscard]] const Univariate& polynomial() const { return polynomial_; }
  /// It lies strictly between these two, unless they are equal.
  [[nodiscard]] const Rational& low() const { return low_; }
  [[nodiscard]] const Rational& high() const { return high_; }
  [[nodiscard]] bool is_exact() const { return low_ == high_; }

  /// The sign of its difference from the other.
  [[nodiscard]] int compare(const Rational& other, Watch watch) const;
  [[nodiscard]] int compare(const Root& other, Watch watch) const;
  void halve(Watch watch) const;
  /// Makes it exact if it is.
  [[nodiscard]] bool is_rational(Watch watch) const;
  [[nodiscard]] Rational floor(Watch watch) const;
  /// The same number, with an irreducible polynomial.
  [[nodiscard]] Root minimal(Watch watch) const;

 private:
  Univariate polynomial_;
  mutable Rational low_;
  mutable Rational high_;
  int sign_at_low_ = 0;
};

/// The different real roots of a polynomial other than 0, in ascending order.
std::vector<Root> real_roots(const Univariate& p, Watch watch);

/// A rational with few digits, strictly between two numbers. Null stands for no bound.
Rational simple_between(const Root* lower, const Root* upper, Watch watch);

}  // namespace probant::algebra
