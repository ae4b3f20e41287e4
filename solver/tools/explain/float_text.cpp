#include "solver/tools/explain/float_text.hpp"

#include <cstdlib>

namespace probant::tools::explain {

namespace {

constexpr long kMaxPlainDigits = 16;
constexpr long kMaxLeadingZeros = 4;

mpq_class power_of_ten(long exponent) {
  mpz_class power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, std::labs(exponent));
  return exponent < 0 ? mpq_class(1, power) : mpq_class(power);
}

long digit_count(const mpz_class& number, int base) {
  return static_cast<long>(mpz_sizeinbase(number.get_mpz_t(), base));
}

std::string signed_text(long exponent) { return (exponent < 0 ? "" : "+") + std::to_string(exponent); }

/// The last digit has the weight 10^`place`.
std::string with_point(std::string digits, long place) {
  const long before = place + static_cast<long>(digits.size());
  digits.erase(digits.find_last_not_of('0') + 1);
  if (before > kMaxPlainDigits || before <= -kMaxLeadingZeros) {
    return (digits.size() > 1 ? digits.insert(1, ".") : digits) + "e" + signed_text(before - 1);
  }
  if (before <= 0) return "0." + std::string(-before, '0') + digits;
  digits.resize(std::max<std::size_t>(digits.size(), before + 1), '0');
  return digits.insert(before, ".");
}

}  // namespace

std::string in_decimal(floats::Format format, const mpz_class& rank) {
  if (rank == format.nan()) return "NaN";
  if (rank < 0) return "-" + in_decimal(format, ~rank);
  if (rank == 0) return "0.0";
  const std::optional<mpq_class> number = floats::number_of(format, rank);
  if (!number) return "inf";
  long place = digit_count(number->get_num(), 10) - digit_count(number->get_den(), 10) + 1;
  for (mpq_class unit = power_of_ten(place);; unit /= 10, --place) {
    const mpz_class digits(*number / unit + mpq_class(1, 2));
    if (floats::round_number(format, floats::Mode::NearestEven, digits * unit) == rank) {
      return with_point(digits.get_str(), place);
    }
  }
}

std::string in_hexadecimal(floats::Format format, const mpz_class& rank) {
  if (rank < 0) return "-" + in_hexadecimal(format, ~rank);
  const mpq_class number = floats::number_of(format, rank).value_or(0);
  const long bits = digit_count(number.get_num(), 2);
  std::string digits = mpz_class(number.get_num() << (3 - (bits + 2) % 4)).get_str(16);
  digits.erase(digits.find_last_not_of('0') + 1);
  if (digits.size() > 1) digits.insert(1, ".");
  return "0x" + digits + "p" + signed_text(bits - digit_count(number.get_den(), 2));
}

}  // namespace probant::tools::explain
