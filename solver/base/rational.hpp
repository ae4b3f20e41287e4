// Exact rationals that live in two machine words and move to GMP on overflow.
//
// Invariants: a value is in lowest terms, with a positive denominator. It is big only if it does not fit the small
// form, whose numerator is never INT64_MIN; so each value has one form, and negation cannot overflow.
#pragma once

#include <gmp.h>

#include <compare>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "proofs/writer.hpp"

namespace probant {

/// The greatest common divisor of two numbers other than INT64_MIN; 0 if both are 0.
std::int64_t word_gcd(std::int64_t left, std::int64_t right);

class Rational {
 public:
  Rational() = default;
  Rational(std::int64_t value) : num_(value) {
    if (value == INT64_MIN) [[unlikely]] {
      assign_wide(value, 1);
    }
  }
  /// The denominator is not 0.
  Rational(std::int64_t numerator, std::int64_t denominator);
  explicit Rational(mpq_srcptr value);
  explicit Rational(mpz_srcptr value);
  /// Reads digits with an optional decimal point.
  static Rational parse(std::string_view digits);

  Rational(const Rational& other) : num_(other.num_), den_(other.den_) {
    if (other.is_big()) [[unlikely]] {
      copy_big(other.big_);
    }
  }
  Rational(Rational&& other) noexcept : num_(std::exchange(other.num_, 0)), den_(std::exchange(other.den_, 1)) {}
  Rational& operator=(const Rational& other) {
    if (this == &other) return *this;
    if (is_big() || other.is_big()) [[unlikely]] {
      return *this = Rational(other);
    }
    num_ = other.num_;
    den_ = other.den_;
    return *this;
  }
  Rational& operator=(Rational&& other) noexcept {
    std::swap(num_, other.num_);
    std::swap(den_, other.den_);
    return *this;
  }
  ~Rational() {
    if (is_big()) [[unlikely]] {
      free_big();
    }
  }

  /// The machine words that it takes beyond itself, as a measure of the cost of arithmetic on it.
  [[nodiscard]] std::size_t limbs() const {
    const mpq_srcptr big = fraction().big;
    return big == nullptr ? 0 : mpz_size(mpq_numref(big)) + mpz_size(mpq_denref(big));
  }
  [[nodiscard]] bool is_big() const { return den_ == 0; }
  [[nodiscard]] bool is_zero() const { return num_ == 0; }
  [[nodiscard]] bool is_integer() const { return den_ == 1 || (is_big() && mpz_cmp_ui(mpq_denref(big_), 1) == 0); }
  [[nodiscard]] int sign() const { return is_big() ? mpq_sgn(big_) : (num_ > 0 ? 1 : 0) - (num_ < 0 ? 1 : 0); }
  /// Only for a value that is not big.
  [[nodiscard]] std::int64_t small_numerator() const { return num_; }
  [[nodiscard]] std::int64_t small_denominator() const { return den_; }

  [[nodiscard]] Rational numerator() const;
  [[nodiscard]] Rational denominator() const;
  [[nodiscard]] Rational floor() const;
  [[nodiscard]] Rational ceil() const { return -(-*this).floor(); }
  /// The nearest integer; the greater of two.
  [[nodiscard]] Rational round() const { return (*this + Rational(1, 2)).floor(); }
  [[nodiscard]] Rational abs() const { return sign() < 0 ? -*this : *this; }
  [[nodiscard]] Rational inverse() const;
  [[nodiscard]] double to_double() const;
  /// As `-5/3`.
  [[nodiscard]] std::string to_string() const;
  [[nodiscard]] std::uint32_t hash() const;
  /// A view for the certificate, valid while this value is.
  [[nodiscard]] proof::Fraction fraction() const {
    return is_big() ? proof::Fraction{0, 1, big_} : proof::Fraction{num_, den_, nullptr};
  }

  Rational operator-() const {
    Rational result(*this);
    if (is_big()) {
      mpq_neg(result.big_, big_);
    } else {
      result.num_ = -num_;
    }
    return result;
  }
  Rational& operator+=(const Rational& other) {
    std::int64_t sum = 0;
    if (!both_integers(other) || __builtin_add_overflow(num_, other.num_, &sum) || sum == INT64_MIN) {
      return add_slowly(other, false);
    }
    num_ = sum;
    return *this;
  }
  Rational& operator-=(const Rational& other) {
    std::int64_t difference = 0;
    if (!both_integers(other) || __builtin_sub_overflow(num_, other.num_, &difference) || difference == INT64_MIN) {
      return add_slowly(other, true);
    }
    num_ = difference;
    return *this;
  }
  Rational& operator*=(const Rational& other) {
    std::int64_t product = 0;
    if (!both_integers(other) || __builtin_mul_overflow(num_, other.num_, &product) || product == INT64_MIN) {
      return multiply_slowly(other);
    }
    num_ = product;
    return *this;
  }
  Rational& operator/=(const Rational& other) { return *this *= other.inverse(); }
  void add_product(const Rational& left, const Rational& right) {
    std::int64_t result = 0;
    if (den_ != 1 || !left.both_integers(right) || __builtin_mul_overflow(left.num_, right.num_, &result) ||
        __builtin_add_overflow(num_, result, &result) || result == INT64_MIN) {
      return add_product_slowly(left, right);
    }
    num_ = result;
  }

  friend Rational operator+(Rational left, const Rational& right) { return std::move(left += right); }
  friend Rational operator-(Rational left, const Rational& right) { return std::move(left -= right); }
  friend Rational operator*(Rational left, const Rational& right) { return std::move(left *= right); }
  friend Rational operator/(Rational left, const Rational& right) { return std::move(left /= right); }
  friend bool operator==(const Rational& left, const Rational& right) {
    return left.den_ == right.den_ && (left.is_big() ? mpq_equal(left.big_, right.big_) != 0 : left.num_ == right.num_);
  }
  friend std::strong_ordering operator<=>(const Rational& left, const Rational& right) {
    if (left.both_integers(right)) return left.num_ <=> right.num_;
    return left.compare_slowly(right) <=> 0;
  }

  /// The greatest positive rational of which both are integer multiples; 0 if both are 0.
  friend Rational gcd(const Rational& left, const Rational& right);
  /// The same as `/`, but quicker on big integers if the quotient is one too.
  friend Rational exact_quotient(const Rational& dividend, const Rational& divisor);
  /// Of two integers, as SMT-LIB defines them: the remainder is never negative.
  friend Rational euclidean_div(const Rational& dividend, const Rational& divisor);
  friend Rational euclidean_mod(const Rational& dividend, const Rational& divisor);

 private:
  __extension__ using Wide = __int128;
  class GmpView;

  [[nodiscard]] bool both_integers(const Rational& other) const { return den_ == 1 && other.den_ == 1; }
  Rational& add_slowly(const Rational& other, bool subtract);
  Rational& multiply_slowly(const Rational& other);
  void add_product_slowly(const Rational& left, const Rational& right);
  [[nodiscard]] int compare_slowly(const Rational& other) const;
  void assign_wide(Wide numerator, Wide denominator);
  void copy_big(mpq_srcptr value);
  void make_big();
  void shrink();
  void free_big();

  union {
    std::int64_t num_ = 0;
    mpq_ptr big_;
  };
  std::int64_t den_ = 1;  // 0 marks the big form
};

Rational gcd(const Rational& left, const Rational& right);

}  // namespace probant
