#include "solver/theories/arithmetic/simplex/integer.hpp"

#include <array>
#include <cstdlib>

namespace probant::arithmetic {

/// Presents either form to GMP without allocating.
class Integer::GmpView {
 public:
  explicit GmpView(const Integer& value) : pointer_(value.is_big() ? value.big() : small_) {
    if (value.is_big()) return;
    limb_ = static_cast<mp_limb_t>(std::abs(value.small()));
    small_[0] = {0, (value.word_ > 0 ? 1 : 0) - (value.word_ < 0 ? 1 : 0), &limb_};
  }
  [[nodiscard]] mpz_srcptr get() const { return pointer_; }

 private:
  mp_limb_t limb_ = 0;
  mpz_t small_{};
  mpz_srcptr pointer_;
};

Integer::Integer(const Rational& value) {
  if (value.is_big()) {
    copy_big(mpq_numref(value.fraction().big));
  } else {
    assign(value.small_numerator());
  }
}

void Integer::copy_big(mpz_srcptr value) {
  auto* copy = new __mpz_struct;
  mpz_init2(copy, (mpz_size(value) + 2) * GMP_NUMB_BITS);
  mpz_set(copy, value);
  word_ = reinterpret_cast<std::int64_t>(copy) + 1;
}

void Integer::make_big() {
  if (!is_big()) copy_big(GmpView(*this).get());
}

void Integer::free_big() {
  mpz_clear(big());
  delete big();
}

void Integer::shrink() {
  if (mpz_size(big()) > 1 || mpz_getlimbn(big(), 0) >= static_cast<mp_limb_t>(kLimit)) return;
  const std::int64_t value = mpz_get_si(big());
  free_big();
  word_ = 2 * value;
}

void Integer::assign_slowly(Wide value) {
  const Wide size = value < 0 ? -value : value;
  const std::array<mp_limb_t, 2> limbs = {static_cast<mp_limb_t>(size), static_cast<mp_limb_t>(size >> 64)};
  mpz_t view;
  make_big();
  mpz_set(big(), mpz_roinit_n(view, limbs.data(), value < 0 ? -2 : 2));
  shrink();
}

void Integer::add_product_slowly(const Integer& left, const Integer& right) {
  make_big();
  mpz_addmul(big(), GmpView(left).get(), GmpView(right).get());
  shrink();
}

void Integer::multiply_slowly(const Integer& factor) {
  if (is_zero()) return;
  make_big();
  mpz_mul(big(), big(), GmpView(factor).get());
  shrink();
}

void Integer::divide_slowly(const Integer& divisor) {
  make_big();
  mpz_divexact(big(), big(), GmpView(divisor).get());
  shrink();
}

void Integer::keep_common_divisor_slowly(const Integer& other) {
  if (!is_big()) {
    word_ = 2 * word_gcd(small(), static_cast<std::int64_t>(mpz_tdiv_ui(other.big(), small())));
    return;
  }
  const GmpView view(other);
  if (mpz_divisible_p(view.get(), big()) != 0) return;
  mpz_gcd(big(), big(), view.get());
  shrink();
}

}  // namespace probant::arithmetic
