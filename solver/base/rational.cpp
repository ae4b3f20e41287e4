#include "solver/base/rational.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <cstdlib>
#include <cstring>

#include "solver/base/id_table.hpp"

namespace probant {

static_assert(sizeof(long) == sizeof(std::int64_t) && sizeof(mp_limb_t) == sizeof(std::int64_t));

namespace {

constexpr std::size_t kDigitsInAWord = 18;

bool fits(mpz_srcptr value) { return mpz_size(value) <= 1 && mpz_getlimbn(value, 0) <= INT64_MAX; }

__extension__ void set_wide(mpz_ptr target, __int128 value) {
  const auto size = static_cast<unsigned __int128>(value < 0 ? -value : value);
  const std::array<mp_limb_t, 2> limbs = {static_cast<mp_limb_t>(size), static_cast<mp_limb_t>(size >> 64)};
  mpz_import(target, limbs.size(), -1, sizeof(mp_limb_t), 0, 0, limbs.data());
  if (value < 0) mpz_neg(target, target);
}

}  // namespace

/// One division first, since the binary method is slow on operands of unlike size.
std::int64_t word_gcd(std::int64_t left, std::int64_t right) {
  auto [small, large] = std::minmax({std::abs(left), std::abs(right)});
  if (small <= 1) return small == 0 ? large : 1;
  large %= small;
  if (large == 0) return small;
  const auto twos = [](std::int64_t value) { return std::countr_zero(static_cast<std::uint64_t>(value)); };
  const int shared_twos = twos(small | large);
  small >>= twos(small);
  large >>= twos(large);
  while (small != large) {
    const std::int64_t difference = large - small;
    small = std::min(small, large);
    large = std::abs(difference) >> twos(difference);
  }
  return small << shared_twos;
}

/// Presents either form to GMP without allocating.
class Rational::GmpView {
 public:
  explicit GmpView(const Rational& value) : pointer_(value.is_big() ? value.big_ : small_) {
    if (value.is_big()) return;
    limbs_ = {static_cast<mp_limb_t>(std::abs(value.num_)), static_cast<mp_limb_t>(value.den_)};
    mpz_roinit_n(mpq_numref(small_), limbs_.data(), value.sign());
    mpz_roinit_n(mpq_denref(small_), &limbs_[1], 1);
  }
  [[nodiscard]] mpq_srcptr get() const { return pointer_; }

 private:
  std::array<mp_limb_t, 2> limbs_{};
  mpq_t small_{};
  mpq_srcptr pointer_;
};

Rational::Rational(std::int64_t numerator, std::int64_t denominator)
    : Rational(Rational(numerator) / Rational(denominator)) {}

Rational::Rational(mpq_srcptr value) {
  copy_big(value);
  shrink();
}

Rational::Rational(mpz_srcptr value) {
  if (fits(value)) {
    num_ = mpz_get_si(value);
    return;
  }
  make_big();
  mpq_set_z(big_, value);
}

Rational Rational::parse(std::string_view digits) {
  const std::size_t point = digits.find('.');
  const std::size_t decimals = point == std::string_view::npos ? 0 : digits.size() - point - 1;
  if (digits.size() <= kDigitsInAWord) {
    std::int64_t numerator = 0;
    std::int64_t denominator = 1;
    for (const char digit : digits) numerator = digit == '.' ? numerator : 10 * numerator + (digit - '0');
    for (std::size_t place = 0; place < decimals; ++place) denominator *= 10;
    return decimals == 0 ? Rational(numerator) : Rational(numerator, denominator);
  }
  std::string plain(digits);
  std::erase(plain, '.');
  Rational result;
  result.make_big();
  mpz_set_str(mpq_numref(result.big_), plain.c_str(), 10);
  mpz_ui_pow_ui(mpq_denref(result.big_), 10, decimals);
  mpq_canonicalize(result.big_);
  result.shrink();
  return result;
}

void Rational::copy_big(mpq_srcptr value) {
  big_ = new __mpq_struct;
  den_ = 0;
  mpz_init_set(mpq_numref(big_), mpq_numref(value));
  mpz_init_set(mpq_denref(big_), mpq_denref(value));
}

void Rational::make_big() {
  if (!is_big()) copy_big(GmpView(*this).get());
}

void Rational::free_big() {
  mpq_clear(big_);
  delete big_;
}

void Rational::shrink() {
  if (!fits(mpq_numref(big_)) || !fits(mpq_denref(big_))) return;
  const std::int64_t numerator = mpz_get_si(mpq_numref(big_));
  const std::int64_t denominator = mpz_get_si(mpq_denref(big_));
  free_big();
  num_ = numerator;
  den_ = denominator;
}

void Rational::assign_wide(Wide numerator, Wide denominator) {
  if (numerator > INT64_MIN && numerator <= INT64_MAX && denominator <= INT64_MAX) {
    num_ = static_cast<std::int64_t>(numerator);
    den_ = static_cast<std::int64_t>(denominator);
    return;
  }
  num_ = 0;
  make_big();
  set_wide(mpq_numref(big_), numerator);
  set_wide(mpq_denref(big_), denominator);
}

Rational& Rational::add_slowly(const Rational& other, bool subtract) {
  if (is_big() || other.is_big()) {
    make_big();
    (subtract ? mpq_sub : mpq_add)(big_, big_, GmpView(other).get());
    shrink();
    return *this;
  }
  // Only a factor that the denominators share can cancel (Knuth, TAOCP 4.5.1).
  const std::int64_t added = subtract ? -other.num_ : other.num_;
  const std::int64_t shared = word_gcd(den_, other.den_);
  if (shared == 1) {
    assign_wide(Wide{num_} * other.den_ + Wide{added} * den_, Wide{den_} * other.den_);
    return *this;
  }
  const Wide sum = Wide{num_} * (other.den_ / shared) + Wide{added} * (den_ / shared);
  const std::int64_t cancelled = word_gcd(static_cast<std::int64_t>(sum % shared), shared);
  assign_wide(cancelled == 1 ? sum : sum / cancelled, Wide{den_ / shared} * (other.den_ / cancelled));
  return *this;
}

void Rational::add_product_slowly(const Rational& left, const Rational& right) {
  if (!is_big() || !is_integer() || !left.is_integer() || !right.is_integer()) {
    *this += left * right;
    return;
  }
  mpz_addmul(mpq_numref(big_), mpq_numref(GmpView(left).get()), mpq_numref(GmpView(right).get()));
  shrink();
}

Rational& Rational::multiply_slowly(const Rational& other) {
  if (is_big() || other.is_big()) {
    make_big();
    if (is_integer() && other.is_integer()) {
      mpz_mul(mpq_numref(big_), mpq_numref(big_), mpq_numref(GmpView(other).get()));
    } else {
      mpq_mul(big_, big_, GmpView(other).get());
    }
    shrink();
    return *this;
  }
  const std::int64_t first = word_gcd(num_, other.den_);
  const std::int64_t second = word_gcd(other.num_, den_);
  assign_wide(Wide{num_ / first} * (other.num_ / second), Wide{den_ / second} * (other.den_ / first));
  return *this;
}

int Rational::compare_slowly(const Rational& other) const {
  if (is_big() || other.is_big()) return mpq_cmp(GmpView(*this).get(), GmpView(other).get());
  const Wide difference = Wide{num_} * other.den_ - Wide{other.num_} * den_;
  return (difference > 0 ? 1 : 0) - (difference < 0 ? 1 : 0);
}

Rational Rational::numerator() const { return is_big() ? Rational(mpq_numref(big_)) : Rational(num_); }

Rational Rational::denominator() const { return is_big() ? Rational(mpq_denref(big_)) : Rational(den_); }

Rational Rational::floor() const {
  if (is_integer()) return *this;
  if (!is_big()) return num_ / den_ - (num_ < 0 ? 1 : 0);
  Rational result(*this);
  mpz_fdiv_q(mpq_numref(result.big_), mpq_numref(big_), mpq_denref(big_));
  mpz_set_ui(mpq_denref(result.big_), 1);
  result.shrink();
  return result;
}

Rational Rational::inverse() const {
  Rational result(*this);
  if (is_big()) {
    mpq_inv(result.big_, big_);
  } else {
    result.num_ = num_ < 0 ? -den_ : den_;
    result.den_ = std::abs(num_);
  }
  return result;
}

double Rational::to_double() const {
  return is_big() ? mpq_get_d(big_) : static_cast<double>(num_) / static_cast<double>(den_);
}

std::string Rational::to_string() const {
  if (!is_big()) return den_ == 1 ? std::to_string(num_) : std::to_string(num_) + "/" + std::to_string(den_);
  std::string text(mpz_sizeinbase(mpq_numref(big_), 10) + mpz_sizeinbase(mpq_denref(big_), 10) + 3, '\0');
  text.resize(std::strlen(mpq_get_str(text.data(), 10, big_)));
  return text;
}

std::uint32_t Rational::hash() const {
  if (!is_big()) return mix(mix(0, static_cast<std::uint64_t>(num_)), static_cast<std::uint64_t>(den_));
  constexpr unsigned long kPrime = 4294967291;
  return mix(mix(1, mpz_fdiv_ui(mpq_numref(big_), kPrime)), mpz_fdiv_ui(mpq_denref(big_), kPrime));
}

Rational gcd(const Rational& left, const Rational& right) {
  if (left.both_integers(right)) return word_gcd(left.num_, right.num_);
  Rational result;
  if (!left.is_big() && !right.is_big()) {
    result.assign_wide(word_gcd(left.num_, right.num_),
                       Rational::Wide{left.den_ / word_gcd(left.den_, right.den_)} * right.den_);
    return result;
  }
  const Rational::GmpView first(left);
  const Rational::GmpView second(right);
  result.make_big();
  mpz_gcd(mpq_numref(result.big_), mpq_numref(first.get()), mpq_numref(second.get()));
  mpz_lcm(mpq_denref(result.big_), mpq_denref(first.get()), mpq_denref(second.get()));
  result.shrink();
  return result;
}

Rational exact_quotient(const Rational& dividend, const Rational& divisor) {
  if (!dividend.is_big() || !dividend.is_integer() || !divisor.is_integer()) return dividend / divisor;
  Rational result;
  result.make_big();
  mpz_tdiv_qr(mpq_numref(result.big_), mpq_denref(result.big_), mpq_numref(dividend.big_),
              mpq_numref(Rational::GmpView(divisor).get()));
  const bool is_exact = mpz_sgn(mpq_denref(result.big_)) == 0;
  mpz_set_ui(mpq_denref(result.big_), 1);
  result.shrink();
  return is_exact ? result : dividend / divisor;
}

Rational euclidean_div(const Rational& dividend, const Rational& divisor) {
  const Rational quotient = (dividend / divisor.abs()).floor();
  return divisor.sign() < 0 ? -quotient : quotient;
}

Rational euclidean_mod(const Rational& dividend, const Rational& divisor) {
  if (dividend.both_integers(divisor)) {
    const std::int64_t rest = dividend.num_ % divisor.num_;
    return rest < 0 ? rest + std::abs(divisor.num_) : rest;
  }
  assert(dividend.is_integer() && divisor.is_integer());
  Rational result;
  result.make_big();
  mpz_mod(mpq_numref(result.big_), mpq_numref(Rational::GmpView(dividend).get()),
          mpq_numref(Rational::GmpView(divisor).get()));
  result.shrink();
  return result;
}

}  // namespace probant
