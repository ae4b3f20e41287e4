// Integers in one machine word, for the coefficients of the tableau. They move to GMP on overflow.
//
// Invariants: an even word is twice the value, and never INT64_MIN. An odd word is one more than the address of a GMP
// integer, whose value has no small form.
#pragma once

#include <gmp.h>

#include <cstdint>
#include <utility>

#include "solver/base/rational.hpp"

namespace probant::arithmetic {

__extension__ using Wide = __int128;

class Integer {
 public:
  Integer() = default;
  Integer(std::int32_t value) : word_(2 * std::int64_t{value}) {}
  /// The rational is an integer.
  explicit Integer(const Rational& value);
  Integer(const Integer& other) : word_(other.word_) {
    if (is_big()) [[unlikely]] {
      copy_big(other.big());
    }
  }
  Integer(Integer&& other) noexcept : word_(std::exchange(other.word_, 0)) {}
  Integer& operator=(Integer other) noexcept {
    std::swap(word_, other.word_);
    return *this;
  }
  ~Integer() {
    if (is_big()) [[unlikely]] {
      free_big();
    }
  }

  [[nodiscard]] bool is_big() const { return (word_ & 1) != 0; }
  [[nodiscard]] bool is_zero() const { return word_ == 0; }
  [[nodiscard]] bool is_one() const { return word_ == 2; }
  [[nodiscard]] bool is_unit() const { return word_ == 2 || word_ == -2; }
  [[nodiscard]] bool is_positive() const { return is_big() ? mpz_sgn(big()) > 0 : word_ > 0; }
  /// Only for a value that is not big.
  [[nodiscard]] std::int64_t small() const { return word_ >> 1; }
  [[nodiscard]] double to_double() const { return is_big() ? mpz_get_d(big()) : static_cast<double>(small()); }
  [[nodiscard]] Rational to_rational() const { return is_big() ? Rational(big()) : Rational(small()); }
  [[nodiscard]] Rational magnitude() const { return is_positive() ? to_rational() : -to_rational(); }

  void assign(Wide value) {
    if (is_big() || value <= -kLimit || value >= kLimit) [[unlikely]] {
      return assign_slowly(value);
    }
    word_ = 2 * static_cast<std::int64_t>(value);
  }
  void negate() {
    if (is_big()) return mpz_neg(big(), big());
    word_ = -word_;
  }
  void add_product(const Integer& left, const Integer& right) {
    std::int64_t result = 0;
    if (((word_ | left.word_ | right.word_) & 1) != 0 || __builtin_mul_overflow(left.small(), right.word_, &result) ||
        __builtin_add_overflow(result, word_, &result) || result == INT64_MIN) [[unlikely]] {
      return add_product_slowly(left, right);
    }
    word_ = result;
  }
  void multiply(const Integer& factor) {
    std::int64_t result = 0;
    if (((word_ | factor.word_) & 1) != 0 || __builtin_mul_overflow(factor.small(), word_, &result) ||
        result == INT64_MIN) [[unlikely]] {
      return multiply_slowly(factor);
    }
    word_ = result;
  }
  /// The divisor leaves no remainder.
  void divide(const Integer& divisor) {
    if (((word_ | divisor.word_) & 1) != 0) [[unlikely]] {
      return divide_slowly(divisor);
    }
    word_ /= divisor.small();
  }
  /// Replaces this positive value by its greatest common divisor with `other`.
  void keep_common_divisor(const Integer& other) {
    if (((word_ | other.word_) & 1) != 0) [[unlikely]] {
      return keep_common_divisor_slowly(other);
    }
    const std::int64_t remainder = other.small() % small();
    if (remainder != 0) word_ = 2 * word_gcd(small(), remainder);
  }

 private:
  class GmpView;
  static constexpr std::int64_t kLimit = std::int64_t{1} << 62;

  // NOLINTNEXTLINE(performance-no-int-to-ptr): the tag is what keeps an entry of the tableau small
  [[nodiscard]] mpz_ptr big() const { return reinterpret_cast<mpz_ptr>(word_ - 1); }
  void assign_slowly(Wide value);
  void add_product_slowly(const Integer& left, const Integer& right);
  void multiply_slowly(const Integer& factor);
  void divide_slowly(const Integer& divisor);
  void keep_common_divisor_slowly(const Integer& other);
  void copy_big(mpz_srcptr value);
  void make_big();
  void shrink();
  void free_big();

  std::int64_t word_ = 0;
};

}  // namespace probant::arithmetic
