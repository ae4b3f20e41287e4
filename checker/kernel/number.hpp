// Exact rationals. A number is in lowest terms, and is held by GMP exactly if a part of it needs more than 63 bits.
#pragma once

#include <gmpxx.h>

#include <numeric>

#include "checker/kernel/common.hpp"

namespace probant::check {

static_assert(sizeof(long) == sizeof(std::int64_t), "GMP takes machine words as long");

class Number {
 public:
  /// `value` must not be the least 64-bit integer.
  Number(std::int64_t value = 0) : numerator_(value) {}

  /// `value` must be in lowest terms.
  explicit Number(const mpq_class& value) {
    if (fits(value.get_num()) && fits(value.get_den())) {
      numerator_ = value.get_num().get_si();
      denominator_ = value.get_den().get_si();
    } else {
      require(mpz_sizeinbase(value.get_num_mpz_t(), 2) + mpz_sizeinbase(value.get_den_mpz_t(), 2) <= kMaxNumberBits,
              "a number has more than 2^25 bits");
      denominator_ = 0;
      big_ = std::make_shared<const mpq_class>(value);
    }
  }

  /// Digits, with at most one point among them.
  static Number parse(std::string_view text) {
    const std::size_t point = std::min(text.find('.'), text.size());
    const std::string_view decimals = text.substr(std::min(point + 1, text.size()));
    const std::string digits = std::string(text.substr(0, point)).append(decimals);
    if (digits.size() <= 18) {
      std::int64_t scale = 1;
      for (std::size_t place = 0; place < decimals.size(); ++place) scale *= 10;
      return fraction(std::stol(digits), scale);
    }
    mpq_class value(digits + "/1" + std::string(decimals.size(), '0'), 10);
    value.canonicalize();
    return Number(value);
  }

  [[nodiscard]] mpq_class exact() const {
    return big_ ? *big_ : mpq_class(mpz_class(numerator_), mpz_class(denominator_));
  }

  [[nodiscard]] int sign() const { return big_ ? sgn(*big_) : (numerator_ > 0) - (numerator_ < 0); }
  [[nodiscard]] bool is_integer() const { return big_ ? big_->get_den() == 1 : denominator_ == 1; }

  [[nodiscard]] Number floor() const {
    if (!big_) return numerator_ / denominator_ - (numerator_ % denominator_ < 0 ? 1 : 0);
    mpq_class result;
    mpz_fdiv_q(result.get_num_mpz_t(), big_->get_num_mpz_t(), big_->get_den_mpz_t());
    return Number(result);
  }

  [[nodiscard]] u64 hash(u64 seed) const {
    constexpr unsigned long kPrime = 4294967291;
    if (!big_) return mix_nearby(mix(seed, static_cast<u64>(denominator_)), static_cast<u64>(numerator_));
    return mix(mix(seed, mpz_fdiv_ui(big_->get_num_mpz_t(), kPrime)), mpz_fdiv_ui(big_->get_den_mpz_t(), kPrime));
  }

  friend Number operator+(const Number& a, const Number& b) {
    std::int64_t sum = 0;
    if (words(a, b) && !__builtin_add_overflow(a.numerator_, b.numerator_, &sum) && sum != INT64_MIN) return sum;
    return add(a, b);
  }
  friend Number operator*(const Number& a, const Number& b) {
    std::int64_t product = 0;
    const bool is_word = words(a, b) && !__builtin_mul_overflow(a.numerator_, b.numerator_, &product);
    return is_word && product != INT64_MIN ? product : multiply(a, b);
  }
  friend Number operator-(const Number& a) { return a * -1; }
  friend Number operator-(const Number& a, const Number& b) { return a + -b; }
  /// `b` must not be 0.
  friend Number operator/(const Number& a, const Number& b) {
    if (a.big_ || b.big_) return Number(mpq_class(a.exact() / b.exact()));
    return fraction(Wide{a.numerator_} * b.denominator_, Wide{a.denominator_} * b.numerator_);
  }

  friend bool operator==(const Number& a, const Number& b) {
    return a.denominator_ == b.denominator_ && (a.big_ ? *a.big_ == *b.big_ : a.numerator_ == b.numerator_);
  }

  /// The greatest rational of which both are integer multiples; 0 if both are 0.
  friend Number gcd(const Number& a, const Number& b) {
    if (words(a, b)) return std::gcd(a.numerator_, b.numerator_);
    const mpq_class x = a.exact();
    const mpq_class y = b.exact();
    return Number(mpq_class(gcd(x.get_num(), y.get_num()), lcm(x.get_den(), y.get_den())));
  }

 private:
  using Wide = __int128_t;
  /// A few nested squares reach any size, and GMP aborts when it runs out of memory.
  static constexpr std::size_t kMaxNumberBits = std::size_t{1} << 25;

  static bool fits(Wide value) { return value > INT64_MIN && value <= INT64_MAX; }
  static bool fits(const mpz_class& value) { return value.fits_slong_p() && value != INT64_MIN; }

  static mpz_class widen(Wide value) {
    return (mpz_class(static_cast<long>(value >> 64)) << 64) + static_cast<unsigned long>(value);
  }

  static bool words(const Number& a, const Number& b) { return a.denominator_ == 1 && b.denominator_ == 1; }

  static Number fraction(Wide numerator, Wide denominator) {
    if (!fits(numerator) || !fits(denominator)) {
      mpq_class value(widen(numerator), widen(denominator));
      value.canonicalize();
      return Number(value);
    }
    const auto top = static_cast<std::int64_t>(numerator);
    const auto bottom = static_cast<std::int64_t>(denominator);
    const std::int64_t divisor = std::gcd(top, bottom) * (bottom < 0 ? -1 : 1);
    Number result(top / divisor);
    result.denominator_ = bottom / divisor;
    return result;
  }

  static Number add(const Number& a, const Number& b) {
    if (a.big_ || b.big_) return Number(mpq_class(a.exact() + b.exact()));
    return fraction(Wide{a.numerator_} * b.denominator_ + Wide{b.numerator_} * a.denominator_,
                    Wide{a.denominator_} * b.denominator_);
  }

  static Number multiply(const Number& a, const Number& b) {
    if (a.big_ || b.big_) return Number(mpq_class(a.exact() * b.exact()));
    return fraction(Wide{a.numerator_} * b.numerator_, Wide{a.denominator_} * b.denominator_);
  }

  std::int64_t numerator_ = 0;
  std::int64_t denominator_ = 1;  // 0 if the value is in `big_`
  std::shared_ptr<const mpq_class> big_;
};

}  // namespace probant::check
