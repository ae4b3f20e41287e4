#include "solver/theories/floats/semantics_ieee.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>

namespace probant::floats {

namespace {

/// `digits` times 2^exponent, with a sign. Where it is inexact, its lowest digit is sticky, and is two or more places
/// below the last that is kept.
struct Dyadic {
  enum Class : std::uint8_t { Finite, Infinite, NotANumber };

  Class kind = Finite;
  bool negative = false;
  mpz_class digits{};
  std::int64_t exponent = 0;

  [[nodiscard]] bool is_zero() const { return kind == Finite && digits == 0; }
  /// In units of 2^unit, which is not above its own.
  [[nodiscard]] mpz_class in_units(std::int64_t unit) const { return digits << (exponent - unit); }
};

std::int64_t length_of(const mpz_class& digits) {
  return static_cast<std::int64_t>(mpz_sizeinbase(digits.get_mpz_t(), 2));
}

Dyadic dyadic_of(Format format, const mpz_class& rank) {
  Dyadic x{Dyadic::Finite, rank < 0, rank};
  if (x.negative) x.digits = ~rank;
  const std::int64_t field = mpz_class(x.digits >> (format.precision - 1)).get_si();
  mpz_fdiv_r_2exp(x.digits.get_mpz_t(), x.digits.get_mpz_t(), format.precision - 1);
  if (field > 2 * format.bias()) return {x.digits == 0 ? Dyadic::Infinite : Dyadic::NotANumber, x.negative};
  if (field > 0) mpz_setbit(x.digits.get_mpz_t(), format.precision - 1);
  x.exponent = format.least_exponent() + std::max<std::int64_t>(field - 1, 0);
  return x;
}

bool rounds_up(Mode mode, bool negative, bool odd, bool guard, bool sticky) {
  switch (mode) {
    case Mode::NearestEven: return guard && (odd || sticky);
    case Mode::NearestAway: return guard;
    case Mode::Up: return !negative && (guard || sticky);
    case Mode::Down: return negative && (guard || sticky);
    case Mode::TowardZero: break;
  }
  return false;
}

/// The magnitude as a whole number of units of 2^unit.
mpz_class round_to_unit(Mode mode, const Dyadic& x, std::int64_t unit) {
  if (unit <= x.exponent) return x.in_units(unit);
  const auto dropped = static_cast<mp_bitcnt_t>(unit - x.exponent);
  mpz_class kept = x.digits >> dropped;
  const bool guard = mpz_tstbit(x.digits.get_mpz_t(), dropped - 1) != 0;
  const bool sticky = mpz_scan1(x.digits.get_mpz_t(), 0) < dropped - 1;
  if (rounds_up(mode, x.negative, mpz_tstbit(kept.get_mpz_t(), 0) != 0, guard, sticky)) ++kept;
  return kept;
}

mpz_class round_dyadic(Format format, Mode mode, const Dyadic& x) {
  if (x.kind == Dyadic::NotANumber) return format.nan();
  mpz_class rank;
  if (x.kind == Dyadic::Infinite) {
    rank = format.infinity();
  } else if (!x.is_zero()) {
    const std::int64_t unit = std::max(x.exponent + length_of(x.digits) - format.precision, format.least_exponent());
    rank = round_to_unit(mode, x, unit) + (mpz_class(unit - format.least_exponent()) << (format.precision - 1));
    if (rank >= format.infinity()) rank = format.infinity() - (rounds_up(mode, x.negative, true, true, true) ? 0 : 1);
  }
  if (x.negative) rank = ~rank;
  return rank;
}

Dyadic add_dyadics(Mode mode, const Dyadic& a, const Dyadic& b) {
  const bool opposed = a.negative != b.negative;
  if (a.kind == Dyadic::Infinite && b.kind == Dyadic::Infinite && opposed) return {Dyadic::NotANumber};
  if (a.kind != Dyadic::Finite || b.kind != Dyadic::Finite) return a.kind > b.kind ? a : b;
  const std::int64_t unit = std::min(a.exponent, b.exponent);
  mpz_class total = a.in_units(unit);
  total += opposed ? mpz_class(-b.in_units(unit)) : b.in_units(unit);
  const bool negative = opposed && total == 0 ? mode == Mode::Down : a.negative != (total < 0);
  return {Dyadic::Finite, negative, abs(total), unit};
}

Dyadic multiply_dyadics(const Dyadic& a, const Dyadic& b) {
  const Dyadic::Class kind = std::max(a.kind, b.kind);
  if (kind == Dyadic::Infinite && (a.is_zero() || b.is_zero())) return {Dyadic::NotANumber};
  return {kind, a.negative != b.negative, a.digits * b.digits, a.exponent + b.exponent};
}

Dyadic divide_dyadics(Format format, const Dyadic& a, const Dyadic& b) {
  const bool negative = a.negative != b.negative;
  const bool is_undefined = (a.is_zero() && b.is_zero()) || (a.kind == Dyadic::Infinite && b.kind == a.kind);
  if (is_undefined || std::max(a.kind, b.kind) == Dyadic::NotANumber) return {Dyadic::NotANumber};
  if (a.kind == Dyadic::Infinite || b.is_zero()) return {Dyadic::Infinite, negative};
  if (b.kind == Dyadic::Infinite) return {Dyadic::Finite, negative};
  const std::int64_t extra = format.precision + 1 + length_of(b.digits);
  Dyadic quotient{Dyadic::Finite, negative, a.digits << extra, a.exponent - b.exponent - extra - 1};
  mpz_class rest;
  mpz_fdiv_qr(quotient.digits.get_mpz_t(), rest.get_mpz_t(), quotient.digits.get_mpz_t(), b.digits.get_mpz_t());
  quotient.digits = 2 * quotient.digits + sgn(rest);
  return quotient;
}

Dyadic root_of_dyadic(Format format, const Dyadic& x) {
  if (x.negative && !x.is_zero()) return {Dyadic::NotANumber};
  if (x.kind != Dyadic::Finite) return x;
  const std::int64_t unit = (x.exponent >> 1) - format.precision - 1;
  mpz_class root = x.in_units(2 * unit);
  mpz_class rest;
  mpz_sqrtrem(root.get_mpz_t(), rest.get_mpz_t(), root.get_mpz_t());
  return {Dyadic::Finite, x.negative, 2 * root + sgn(rest), unit - 1};
}

Dyadic remainder_of_dyadics(const Dyadic& a, const Dyadic& b) {
  if (a.kind != Dyadic::Finite || b.kind == Dyadic::NotANumber || b.is_zero()) return {Dyadic::NotANumber};
  if (b.kind == Dyadic::Infinite) return a;
  const std::int64_t unit = std::min(a.exponent, b.exponent);
  const mpz_class divisor = b.in_units(unit);
  mpz_class rest = a.in_units(unit) % (2 * divisor);
  const bool is_odd = rest >= divisor;
  if (is_odd) rest -= divisor;
  if (2 * rest > divisor || (is_odd && 2 * rest == divisor)) return {Dyadic::Finite, !a.negative, divisor - rest, unit};
  return {Dyadic::Finite, a.negative, rest, unit};
}

Dyadic unrounded_result(const Operation& operation, const std::array<Dyadic, 3>& x) {
  switch (operation.op) {
    case Op::FpToFp: return x[0];
    case Op::FpNeg: return {x[0].kind, !x[0].negative, x[0].digits, x[0].exponent};
    case Op::FpAbs: return {x[0].kind, false, x[0].digits, x[0].exponent};
    case Op::FpAdd: return add_dyadics(operation.mode, x[0], x[1]);
    case Op::FpMultiply: return multiply_dyadics(x[0], x[1]);
    case Op::FpDivide: return divide_dyadics(operation.to, x[0], x[1]);
    case Op::FpFma: return add_dyadics(operation.mode, multiply_dyadics(x[0], x[1]), x[2]);
    case Op::FpSqrt: return root_of_dyadic(operation.to, x[0]);
    case Op::FpRemainder: return remainder_of_dyadics(x[0], x[1]);
    case Op::FpRound: return {x[0].kind, x[0].negative, round_to_unit(operation.mode, x[0], 0)};
    default: throw std::logic_error("not an operator from floats to a float");
  }
}

}  // namespace

mpz_class Format::rank_of(const mpz_class& bits) const {
  mpz_class magnitude = bits;
  mpz_clrbit(magnitude.get_mpz_t(), width() - 1);
  if (magnitude > infinity()) return nan();
  return magnitude == bits ? magnitude : mpz_class(~magnitude);
}

mpz_class Format::bits_of(const mpz_class& rank) const { return rank < 0 ? ~rank | two_to(width() - 1) : rank; }

mpz_class Operation::apply(std::span<const mpz_class> ranks) const {
  if (op == Op::FpMin || op == Op::FpMax) {
    const bool takes_first =
        ranks[1] == from.nan() || (ranks[0] != from.nan() && (ranks[0] < ranks[1]) == (op == Op::FpMin));
    return ranks[takes_first ? 0 : 1];
  }
  std::array<Dyadic, 3> operands;
  for (std::size_t i = 0; i < ranks.size(); ++i) operands[i] = dyadic_of(from, ranks[i]);
  return round_dyadic(to, mode, unrounded_result(*this, operands));
}

mpz_class round_number(Format format, Mode mode, const mpq_class& number) {
  const Dyadic dividend{Dyadic::Finite, number < 0, abs(number.get_num())};
  return round_dyadic(format, mode, divide_dyadics(format, dividend, {Dyadic::Finite, false, number.get_den()}));
}

std::optional<mpq_class> number_of(Format format, const mpz_class& rank) {
  const Dyadic x = dyadic_of(format, rank);
  if (x.kind != Dyadic::Finite) return std::nullopt;
  const mpq_class digits(x.negative ? mpz_class(-x.digits) : x.digits);
  return x.exponent < 0 ? mpq_class(digits >> -x.exponent) : mpq_class(digits << x.exponent);
}

std::optional<mpz_class> integer_of(Format format, Mode mode, const mpz_class& rank) {
  const Dyadic x = dyadic_of(format, rank);
  if (x.kind != Dyadic::Finite) return std::nullopt;
  return round_to_unit(mode, x, 0) * (x.negative ? -1 : 1);
}

}  // namespace probant::floats
