#include "checker/number.hpp"

#include <numeric>

namespace probant::check {

static_assert(sizeof(long) == sizeof(std::int64_t), "GMP takes machine words as long");

namespace {

/// A few nested squares reach any size, and GMP aborts when it runs out of memory.
constexpr std::size_t kMostNumberBits = std::size_t{1} << 25;

bool fits(__int128_t value) { return value > INT64_MIN && value <= INT64_MAX; }
bool fits(const mpz_class& value) { return value.fits_slong_p() && value != INT64_MIN; }

mpz_class widen(__int128_t value) {
  return (mpz_class(static_cast<long>(value >> 64)) << 64) + static_cast<unsigned long>(value);
}

}  // namespace

Number::Number(const mpq_class& value) {
  if (fits(value.get_num()) && fits(value.get_den())) {
    numerator_ = value.get_num().get_si();
    denominator_ = value.get_den().get_si();
  } else {
    require(mpz_sizeinbase(value.get_num_mpz_t(), 2) + mpz_sizeinbase(value.get_den_mpz_t(), 2) <= kMostNumberBits,
            "a number has more than 2^25 bits");
    denominator_ = 0;
    big_ = std::make_shared<const mpq_class>(value);
  }
}

Number Number::parse(std::string_view text) {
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

mpq_class Number::exact() const { return big_ ? *big_ : mpq_class(mpz_class(numerator_), mpz_class(denominator_)); }

Number Number::fraction(Wide numerator, Wide denominator) {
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

Number Number::add(const Number& a, const Number& b) {
  if (a.big_ || b.big_) return Number(mpq_class(a.exact() + b.exact()));
  return fraction(Wide{a.numerator_} * b.denominator_ + Wide{b.numerator_} * a.denominator_,
                  Wide{a.denominator_} * b.denominator_);
}

Number Number::multiply(const Number& a, const Number& b) {
  if (a.big_ || b.big_) return Number(mpq_class(a.exact() * b.exact()));
  return fraction(Wide{a.numerator_} * b.numerator_, Wide{a.denominator_} * b.denominator_);
}

Number operator/(const Number& a, const Number& b) {
  if (a.big_ || b.big_) return Number(mpq_class(a.exact() / b.exact()));
  return Number::fraction(Number::Wide{a.numerator_} * b.denominator_, Number::Wide{a.denominator_} * b.numerator_);
}

bool operator==(const Number& a, const Number& b) {
  return a.denominator_ == b.denominator_ && (a.big_ ? *a.big_ == *b.big_ : a.numerator_ == b.numerator_);
}

Number gcd(const Number& a, const Number& b) {
  if (Number::words(a, b)) return std::gcd(a.numerator_, b.numerator_);
  const mpq_class x = a.exact();
  const mpq_class y = b.exact();
  return Number(mpq_class(gcd(x.get_num(), y.get_num()), lcm(x.get_den(), y.get_den())));
}

Number Number::floor() const {
  if (!big_) return numerator_ / denominator_ - (numerator_ % denominator_ < 0 ? 1 : 0);
  mpq_class result;
  mpz_fdiv_q(result.get_num_mpz_t(), big_->get_num_mpz_t(), big_->get_den_mpz_t());
  return Number(result);
}

u64 Number::hash(u64 seed) const {
  constexpr unsigned long kPrime = 4294967291;
  if (!big_) return mix_nearby(mix(seed, static_cast<u64>(denominator_)), static_cast<u64>(numerator_));
  return mix(mix(seed, mpz_fdiv_ui(big_->get_num_mpz_t(), kPrime)), mpz_fdiv_ui(big_->get_den_mpz_t(), kPrime));
}

}  // namespace probant::check
