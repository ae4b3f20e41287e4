// Exact rationals. A number is in lowest terms, and is held by GMP exactly if a part of it needs more than 63 bits.
#pragma once

#include <gmpxx.h>

#include <memory>

#include "checker/common.hpp"

namespace probant::check {

class Number {
 public:
  /// `value` must not be the least 64-bit integer.
  Number(std::int64_t value = 0) : numerator_(value) {}
  /// `value` must be in lowest terms.
  explicit Number(const mpq_class& value);
  /// Digits, with at most one point among them.
  static Number parse(std::string_view text);

  [[nodiscard]] mpq_class exact() const;
  [[nodiscard]] int sign() const { return big_ ? sgn(*big_) : (numerator_ > 0) - (numerator_ < 0); }
  [[nodiscard]] bool is_integer() const { return big_ ? big_->get_den() == 1 : denominator_ == 1; }
  [[nodiscard]] Number floor() const;
  [[nodiscard]] u64 hash(u64 seed) const;

  friend Number operator+(const Number& a, const Number& b) {
    std::int64_t sum = 0;
    if (words(a, b) && !__builtin_add_overflow(a.numerator_, b.numerator_, &sum) && sum != INT64_MIN) return sum;
    return add(a, b);
  }
  friend Number operator*(const Number& a, const Number& b) {
    std::int64_t product = 0;
    const bool fits = words(a, b) && !__builtin_mul_overflow(a.numerator_, b.numerator_, &product);
    return fits && product != INT64_MIN ? product : multiply(a, b);
  }
  friend Number operator-(const Number& a) { return a * -1; }
  friend Number operator-(const Number& a, const Number& b) { return a + -b; }
  /// `b` must not be 0.
  friend Number operator/(const Number& a, const Number& b);
  friend bool operator==(const Number& a, const Number& b);
  /// The greatest rational of which both are integer multiples; 0 if both are 0.
  friend Number gcd(const Number& a, const Number& b);

 private:
  using Wide = __int128_t;
  static bool words(const Number& a, const Number& b) { return a.denominator_ == 1 && b.denominator_ == 1; }
  static Number fraction(Wide numerator, Wide denominator);
  static Number add(const Number& a, const Number& b);
  static Number multiply(const Number& a, const Number& b);

  std::int64_t numerator_ = 0;
  std::int64_t denominator_ = 1;  // 0 if the value is in `big_`
  std::shared_ptr<const mpq_class> big_;
};

}  // namespace probant::check
