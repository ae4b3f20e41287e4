// Numbers r + kδ, where δ is positive and as small as need be. With them x < c is x ≤ c − δ.
#pragma once

#include <compare>
#include <utility>

#include "solver/base/rational.hpp"

namespace probant::arithmetic {

struct DeltaRational {
  Rational real;
  Rational delta;

  DeltaRational() = default;
  DeltaRational(Rational real_part, Rational delta_part = 0)
      : real(std::move(real_part)), delta(std::move(delta_part)) {}

  [[nodiscard]] bool is_zero() const { return real.is_zero() && delta.is_zero(); }
  [[nodiscard]] bool is_integer() const { return delta.is_zero() && real.is_integer(); }
  [[nodiscard]] int sign() const { return real.is_zero() ? delta.sign() : real.sign(); }
  [[nodiscard]] Rational floor() const { return real.is_integer() && delta.sign() < 0 ? real - 1 : real.floor(); }
  [[nodiscard]] Rational ceil() const { return real.is_integer() && delta.sign() > 0 ? real + 1 : real.ceil(); }
  [[nodiscard]] Rational at(const Rational& step) const { return delta.is_zero() ? real : real + delta * step; }

  void add_product(const Rational& factor, const DeltaRational& other) {
    if (!other.real.is_zero()) real.add_product(factor, other.real);
    if (!other.delta.is_zero()) delta.add_product(factor, other.delta);
  }
  DeltaRational& operator+=(const DeltaRational& other) {
    real += other.real;
    delta += other.delta;
    return *this;
  }
  DeltaRational& operator-=(const DeltaRational& other) {
    real -= other.real;
    delta -= other.delta;
    return *this;
  }
  DeltaRational& operator*=(const Rational& factor) {
    if (!real.is_zero()) real *= factor;
    if (!delta.is_zero()) delta *= factor;
    return *this;
  }
  DeltaRational& operator/=(const Rational& divisor) { return *this *= divisor.inverse(); }
  DeltaRational operator-() const { return {-real, -delta}; }

  friend DeltaRational operator+(DeltaRational left, const DeltaRational& right) { return std::move(left += right); }
  friend DeltaRational operator-(DeltaRational left, const DeltaRational& right) { return std::move(left -= right); }
  friend DeltaRational operator*(DeltaRational left, const Rational& right) { return std::move(left *= right); }
  friend DeltaRational operator/(DeltaRational left, const Rational& right) { return std::move(left /= right); }
  friend bool operator==(const DeltaRational&, const DeltaRational&) = default;
  friend std::strong_ordering operator<=>(const DeltaRational& left, const DeltaRational& right) {
    const std::strong_ordering order = left.real <=> right.real;
    return std::is_neq(order) ? order : left.delta <=> right.delta;
  }
};

}  // namespace probant::arithmetic
