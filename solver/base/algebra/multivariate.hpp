// Polynomials in numbered variables, in the recursive form: each is a polynomial in its greatest variable, whose
// coefficients have only lesser ones. Functions recurse over the variables, so a caller must bound their number.
#pragma once

#include <compare>
#include <cstdint>
#include <span>
#include <vector>

#include "solver/base/algebra/number_field.hpp"

namespace probant::algebra {

struct Multivariate {
  static constexpr int kNoVariable = -1;

  int variable = kNoVariable;
  Rational number{};                         // if it has no variable
  std::vector<Multivariate> coefficients{};  // else at least two, of which the last is not 0

  [[nodiscard]] bool is_number() const { return variable == kNoVariable; }
  [[nodiscard]] bool is_zero() const { return is_number() && number.is_zero(); }
  [[nodiscard]] std::size_t degree() const { return is_number() ? 0 : coefficients.size() - 1; }

  static Multivariate of(const Rational& value) { return {kNoVariable, value}; }
  static Multivariate of_variable(int variable) { return {variable, 0, {of(0), of(1)}}; }

  friend bool operator==(const Multivariate& a, const Multivariate& b);
  friend std::strong_ordering operator<=>(const Multivariate& a, const Multivariate& b);
};

/// a + factor · b
Multivariate add(Multivariate a, const Multivariate& b, const Rational& factor, Watch watch);
Multivariate multiply(const Multivariate& a, const Multivariate& b, Watch watch);
/// By its greatest variable.
Multivariate derivative(const Multivariate& p, Watch watch);
/// Of two with the same greatest variable, up to its sign. If they have a common factor, it is that of what is left of
/// them without it, or a multiple.
Multivariate resultant(const Multivariate& a, const Multivariate& b, Watch watch);
/// Squarefree polynomials that together have the zeros of `p`. None has a factor without its greatest variable, and
/// each has coprime integer coefficients, of which the leading one is positive.
std::vector<Multivariate> split(const Multivariate& p, Watch watch);

/// With a value for each of its variables.
NumberField::Element value_at(const Multivariate& p, const NumberField& field,
                              std::span<const NumberField::Element> values);
/// With a value for each of its variables but the greatest.
NumberField::Polynomial partial_value(const Multivariate& p, const NumberField& field,
                                      std::span<const NumberField::Element> values);

}  // namespace probant::algebra
