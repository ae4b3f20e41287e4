// Rationals against GMP, on values around the limits of a machine word.
#include "solver/base/rational.hpp"

#include <gmp.h>

#include <numeric>
#include <vector>

#include "solver/base/random.hpp"
#include "tests/support/catch.hpp"

namespace probant {
namespace {

class Exact {
 public:
  explicit Exact(const Rational& value = 0) {
    mpq_init(value_);
    if (value.is_big()) {
      mpq_set(value_, value.fraction().big);
    } else {
      mpq_set_si(value_, value.small_numerator(), static_cast<std::uint64_t>(value.small_denominator()));
    }
  }
  Exact(const Exact&) = delete;
  Exact& operator=(const Exact&) = delete;
  ~Exact() { mpq_clear(value_); }
  mpq_ptr get() { return value_; }

 private:
  mpq_t value_;
};

Rational by_gmp(void (*operation)(mpq_ptr, mpq_srcptr, mpq_srcptr), const Rational& left, const Rational& right) {
  Exact result;
  operation(result.get(), Exact(left).get(), Exact(right).get());
  return Rational(result.get());
}

std::vector<Rational> edge_values() {
  std::vector<Rational> values = {0, INT64_MIN};
  const std::vector<const char*> sizes = {
      "1", "6", "3037000500", "9223372036854775807", "9223372036854775808", "85070591730234615865843651857942052865"};
  for (const char* numerator : sizes) {
    for (const char* denominator : sizes) {
      values.push_back(by_gmp(mpq_div, Rational::parse(numerator), Rational::parse(denominator)));
      values.push_back(-values.back());
    }
  }
  return values;
}

TEST_CASE("operations on rationals agree with GMP") {
  const std::vector<Rational> values = edge_values();
  for (const Rational& left : values) {
    for (const Rational& right : values) {
      INFO(left.to_string() << " and " << right.to_string());
      REQUIRE(left + right == by_gmp(mpq_add, left, right));
      REQUIRE(left - right == by_gmp(mpq_sub, left, right));
      REQUIRE(left * right == by_gmp(mpq_mul, left, right));
      if (!right.is_zero()) REQUIRE(left / right == by_gmp(mpq_div, left, right));
      REQUIRE((left < right) == (mpq_cmp(Exact(left).get(), Exact(right).get()) < 0));
      Rational total = left;
      total.add_product(left, right);
      REQUIRE(total == by_gmp(mpq_add, left, by_gmp(mpq_mul, left, right)));
    }
  }
}

TEST_CASE("a rational has one form, whatever its history") {
  const Rational past_a_word = Rational(INT64_MAX) + 1;
  REQUIRE(past_a_word.is_big());
  REQUIRE(-Rational(INT64_MIN) == past_a_word);
  REQUIRE_FALSE((past_a_word - 1).is_big());
  REQUIRE((past_a_word - 1).hash() == Rational(INT64_MAX).hash());
  REQUIRE_FALSE((past_a_word / past_a_word).is_big());
  REQUIRE(Rational(6, -4).to_string() == "-3/2");
  REQUIRE(Rational::parse("0.1250000000000000000000") == Rational(1, 8));
}

TEST_CASE("rounding a rational") {
  for (const Rational& value : edge_values()) {
    INFO(value.to_string());
    REQUIRE(value.floor().is_integer());
    REQUIRE((value.floor() <= value && value < value.floor() + 1));
    REQUIRE((value.ceil() >= value && value > value.ceil() - 1));
    REQUIRE((value.round() - value).abs() <= Rational(1, 2));
    REQUIRE(value.numerator() / value.denominator() == value);
  }
  REQUIRE(Rational(-5, 2).round() == -2);
}

TEST_CASE("a remainder is never negative") {
  REQUIRE(euclidean_div(Rational(-7), Rational(2)) == -4);
  REQUIRE(euclidean_div(Rational(-7), Rational(-2)) == 4);
  REQUIRE(euclidean_div(Rational(7), Rational(-2)) == -3);
  REQUIRE(euclidean_mod(Rational(-7), Rational(-2)) == 1);
  REQUIRE(euclidean_div(Rational(INT64_MIN), Rational(-1)) == Rational(INT64_MAX) + 1);
}

TEST_CASE("greatest common divisors") {
  Random random(1);
  const auto some = [&] { return static_cast<std::int64_t>(random.next() >> (33 + random.below(30))); };
  for (int round = 0; round < 2000; ++round) {
    const std::int64_t shared = some();
    const std::int64_t left = some() * shared;
    const std::int64_t right = -some() * shared;
    REQUIRE(word_gcd(left, right) == std::gcd(left, right));
  }
  REQUIRE(gcd(Rational(3, 4), Rational(-5, 6)) == Rational(1, 12));
  REQUIRE(gcd(Rational(INT64_MIN), Rational(12)) == 4);
  REQUIRE(gcd(Rational(), Rational(-3, 2)) == Rational(3, 2));
}

}  // namespace
}  // namespace probant
