// IEEE 754 arithmetic by its definition: compute the exact rational, and round it once.
//
// A float is given by its rank. That of +0, and of each positive float, is its bit pattern. That of a negative one is
// -1 minus the rank of its magnitude. So ranks are in the order of the floats, and -0 is just below +0. NaN has the
// rank of one bit pattern, which is above that of infinity.
#pragma once

#include "checker/theories/bitvectors/words.hpp"

namespace probant::check {

enum class Mode : std::uint8_t { NearestEven, NearestAway, Up, Down, TowardZero };

/// `number` times 2^exponent.
mpq_class scaled(const mpq_class& number, long exponent);

struct Format {
  u32 exponent_bits;
  u32 precision;  // with the hidden bit

  [[nodiscard]] u32 width() const { return exponent_bits + precision; }
  [[nodiscard]] long bias() const { return (1L << (exponent_bits - 1)) - 1; }
  [[nodiscard]] bool includes(Format other) const {
    return exponent_bits >= other.exponent_bits && precision >= other.precision;
  }
  /// The least positive float is 2 to this power.
  [[nodiscard]] long least_exponent() const { return 2 - bias() - static_cast<long>(precision); }

  // Ranks.
  [[nodiscard]] mpz_class least_normal() const { return two_to(precision - 1); }
  [[nodiscard]] mpz_class infinity() const { return two_to(width() - 1) - least_normal(); }
  [[nodiscard]] mpz_class nan() const { return infinity() + two_to(precision - 2); }

  [[nodiscard]] mpz_class rank_of(const mpz_class& bits) const;
  [[nodiscard]] mpz_class bits_of(const mpz_class& rank) const;
};

/// Not for NaN.
inline mpz_class opposite(const mpz_class& rank) { return -1 - rank; }
inline bool is_zero_rank(const mpz_class& rank) { return rank >= -1 && rank <= 0; }
/// The order of numbers, in which the zeros are equal. Not for NaN.
inline bool is_at_most(const mpz_class& a, const mpz_class& b) { return a <= b || (a == 0 && b == -1); }

/// A result before it is rounded.
struct Exact {
  enum class Kind : std::uint8_t { Finite, Infinite, Nan };

  Kind kind;
  bool negative = false;
  mpq_class magnitude = 0;

  [[nodiscard]] bool is_nan() const { return kind == Kind::Nan; }
  [[nodiscard]] bool is_infinite() const { return kind == Kind::Infinite; }
  [[nodiscard]] bool is_finite() const { return kind == Kind::Finite; }
  [[nodiscard]] bool is_zero() const { return is_finite() && magnitude == 0; }
  [[nodiscard]] mpq_class number() const { return negative ? mpq_class(-magnitude) : magnitude; }
};

/// 0 is positive.
inline Exact exact_number(const mpq_class& number) { return {Exact::Kind::Finite, number < 0, abs(number)}; }
Exact decode(Format format, const mpz_class& rank);
/// The magnitude of the integer that a finite number rounds to.
mpz_class round_to_integer(Mode mode, const Exact& x);
/// Returns a rank.
mpz_class round(Format format, Mode mode, const Exact& x);

/// An operator from floats to a float, on ranks. The minimum and maximum take -0 to be below +0.
mpz_class compute(Op op, Format from, Format to, Mode mode, std::span<const mpz_class> ranks);

}  // namespace probant::check
