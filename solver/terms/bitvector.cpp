#include "solver/terms/bitvector.hpp"

namespace probant {

namespace {

constexpr std::uint32_t kWordBits = 63;  // those of a small number that is not negative

}  // namespace

mpz_class to_integer(const Rational& value) {
  if (!value.is_big()) return value.small_numerator();
  return mpz_class(mpq_numref(value.fraction().big));
}

Rational from_integer(const mpz_class& value) { return Rational(value.get_mpz_t()); }

Rational power_of_two(std::uint32_t exponent) {
  return exponent < kWordBits ? Rational(std::int64_t{1} << exponent) : from_integer(mpz_class(1) << exponent);
}

Rational wrap(const Rational& value, std::uint32_t width) {
  if (!value.is_big() && width < kWordBits) return value.small_numerator() & ((std::int64_t{1} << width) - 1);
  if (!value.is_big() && value.sign() >= 0) return value;
  mpz_class result = to_integer(value);
  mpz_fdiv_r_2exp(result.get_mpz_t(), result.get_mpz_t(), width);
  return from_integer(result);
}

Rational wrap_signed(const Rational& value, std::uint32_t width) {
  if (!value.is_big() && width > kWordBits) return value;
  Rational natural = wrap(value, width);
  return test_bit(natural, width - 1) ? natural - power_of_two(width) : natural;
}

bool test_bit(const Rational& value, std::uint32_t position) {
  if (value.is_big()) return mpz_tstbit(mpq_numref(value.fraction().big), position) != 0;
  return position < kWordBits && ((value.small_numerator() >> position) & 1) != 0;
}

}  // namespace probant
