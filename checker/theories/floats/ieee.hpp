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
inline mpq_class scaled(const mpq_class& number, long exponent) {
  if (exponent < 0) return number >> -exponent;
  return number << exponent;
}

/// Not for NaN.
inline mpz_class opposite(const mpz_class& rank) { return -1 - rank; }
inline bool is_zero_rank(const mpz_class& rank) { return rank >= -1 && rank <= 0; }
/// The order of numbers, in which the zeros are equal. Not for NaN.
inline bool is_at_most(const mpz_class& a, const mpz_class& b) { return a <= b || (a == 0 && b == -1); }

struct Format {
  u32 exponent_bits;
  u32 precision;  // with the hidden bit

  u32 width() const { return exponent_bits + precision; }
  long bias() const { return (1L << (exponent_bits - 1)) - 1; }
  bool includes(Format other) const { return exponent_bits >= other.exponent_bits && precision >= other.precision; }
  /// The least positive float is 2 to this power.
  long least_exponent() const { return 2 - bias() - static_cast<long>(precision); }

  // Ranks.
  mpz_class least_normal() const { return two_to(precision - 1); }
  mpz_class infinity() const { return two_to(width() - 1) - least_normal(); }
  mpz_class nan() const { return infinity() + two_to(precision - 2); }

  mpz_class rank_of(const mpz_class& bits) const {
    mpz_class magnitude = bits % two_to(width() - 1);
    if (magnitude > infinity()) return nan();
    return magnitude == bits ? magnitude : opposite(magnitude);
  }

  mpz_class bits_of(const mpz_class& rank) const {
    if (rank >= 0) return rank;
    return two_to(width() - 1) + opposite(rank);
  }
};

enum ExactKind : std::uint8_t { kFinite, kInfinite, kNan };

/// A result before it is rounded.
struct Exact {
  ExactKind kind;
  bool negative = false;
  mpq_class magnitude = 0;

  bool is_nan() const { return kind == kNan; }
  bool is_infinite() const { return kind == kInfinite; }
  bool is_finite() const { return kind == kFinite; }
  bool is_zero() const { return is_finite() && magnitude == 0; }
  mpq_class number() const { return negative ? mpq_class(-magnitude) : magnitude; }
};

/// 0 is positive.
inline Exact exact_number(const mpq_class& number) { return {kFinite, number < 0, abs(number)}; }

inline Exact decode(Format format, const mpz_class& rank) {
  const bool negative = rank < 0;
  const mpz_class bits = negative ? opposite(rank) : rank;
  if (bits > format.infinity()) return {kNan};
  if (bits == format.infinity()) return {kInfinite, negative};
  const long field = mpz_class(bits >> (format.precision - 1)).get_si();
  const long doublings = std::max(field - 1, 0L);
  const mpz_class significand = bits - doublings * format.least_normal();
  return {kFinite, negative, scaled(significand, format.least_exponent() + doublings)};
}

/// Whether the mode is directed away from zero, for a number of this sign.
inline bool is_directed_away(Mode mode, bool negative) { return mode == (negative ? Mode::Down : Mode::Up); }

/// The magnitude of the integer that a finite number rounds to.
inline mpz_class round_to_integer(Mode mode, const Exact& x) {
  const mpz_class below = x.magnitude.get_num() / x.magnitude.get_den();
  const mpq_class twice_the_rest = 2 * (x.magnitude - below);
  bool goes_up = is_directed_away(mode, x.negative) && twice_the_rest > 0;
  if (mode == Mode::NearestAway) goes_up = twice_the_rest >= 1;
  if (mode == Mode::NearestEven) goes_up = twice_the_rest > 1 || (twice_the_rest == 1 && below % 2 == 1);
  return below + (goes_up ? 1 : 0);
}

inline long floor_of_log2(const mpq_class& number) {
  const auto above = static_cast<long>(mpz_sizeinbase(number.get_num_mpz_t(), 2));
  const auto below = static_cast<long>(mpz_sizeinbase(number.get_den_mpz_t(), 2));
  return scaled(number, below - above) < 1 ? above - below - 1 : above - below;
}

/// The rank of the magnitude.
inline mpz_class round_magnitude(Format format, Mode mode, const Exact& x) {
  if (x.is_infinite()) return format.infinity();
  if (x.is_zero()) return 0;
  const long last_place = std::max(floor_of_log2(x.magnitude) + 1 - format.precision, format.least_exponent());
  const mpz_class significand = round_to_integer(mode, {kFinite, x.negative, scaled(x.magnitude, -last_place)});
  // The hidden bit, and a carry out of it, count up the exponent.
  mpz_class rank = (last_place - format.least_exponent()) * format.least_normal() + significand;
  if (rank < format.infinity()) return rank;
  const bool overflows = mode == Mode::NearestEven || mode == Mode::NearestAway || is_directed_away(mode, x.negative);
  return format.infinity() - (overflows ? 0 : 1);
}

/// Returns a rank.
inline mpz_class round(Format format, Mode mode, const Exact& x) {
  if (x.is_nan()) return format.nan();
  const mpz_class magnitude = round_magnitude(format, mode, x);
  return x.negative ? opposite(magnitude) : magnitude;
}

inline Exact exact_sum(Mode mode, const Exact& a, const Exact& b) {
  const bool signs_differ = a.negative != b.negative;
  if (a.is_nan() || b.is_nan() || (a.is_infinite() && b.is_infinite() && signs_differ)) return {kNan};
  if (a.is_infinite()) return a;
  if (b.is_infinite()) return b;
  Exact sum = exact_number(a.number() + b.number());
  if (sum.is_zero()) sum.negative = signs_differ ? mode == Mode::Down : a.negative;
  return sum;
}

inline Exact exact_product(const Exact& a, const Exact& b) {
  if (a.is_nan() || b.is_nan()) return {kNan};
  const bool negative = a.negative != b.negative;
  if (a.is_finite() && b.is_finite()) return {kFinite, negative, a.magnitude * b.magnitude};
  return {a.is_zero() || b.is_zero() ? kNan : kInfinite, negative};
}

inline Exact reciprocal(const Exact& x) {
  if (x.is_nan()) return x;
  if (x.is_zero()) return {kInfinite, x.negative};
  if (x.is_infinite()) return {kFinite, x.negative};
  return {kFinite, x.negative, 1 / x.magnitude};
}

/// A root that is not a multiple of half the least float is replaced by a number between the same two multiples.
inline Exact exact_root(Format format, const Exact& x) {
  if (x.negative && !x.is_zero()) return {kNan};
  if (!x.is_finite()) return x;
  const long unit = format.least_exponent() - 1;
  const mpz_class square = scaled(x.magnitude, -2 * unit).get_num();
  const mpz_class root = sqrt(square);
  const mpz_class halves = 2 * root + (root * root == square ? 0 : 1);
  return {kFinite, x.negative, scaled(halves, unit - 1)};
}

inline Exact exact_remainder(const Exact& a, const Exact& b) {
  if (!a.is_finite() || b.is_nan() || b.is_zero()) return {kNan};
  if (b.is_infinite()) return a;
  const mpz_class times = round_to_integer(Mode::NearestEven, exact_number(a.magnitude / b.magnitude));
  Exact rest = exact_number(a.magnitude - times * b.magnitude);
  rest.negative = rest.negative != a.negative;
  return rest;
}

inline Exact exact_result(Op op, Format format, Mode mode, std::span<const Exact> x) {
  switch (op) {
    case Op::FpToFp: return x[0];
    case Op::FpNeg: return {x[0].kind, !x[0].negative, x[0].magnitude};
    case Op::FpAbs: return {x[0].kind, false, x[0].magnitude};
    case Op::FpAdd: return exact_sum(mode, x[0], x[1]);
    case Op::FpMul: return exact_product(x[0], x[1]);
    case Op::FpDiv: return exact_product(x[0], reciprocal(x[1]));
    case Op::FpFma: return exact_sum(mode, exact_product(x[0], x[1]), x[2]);
    case Op::FpSqrt: return exact_root(format, x[0]);
    case Op::FpRem: return exact_remainder(x[0], x[1]);
    case Op::FpRound: return {x[0].kind, x[0].negative, round_to_integer(mode, x[0])};
    default: refuse("a term cannot be evaluated");
  }
}

/// An operator from floats to a float, on ranks. The minimum and maximum take -0 to be below +0.
inline mpz_class compute(Op op, Format from, Format to, Mode mode, std::span<const mpz_class> ranks) {
  if (op == Op::FpMin || op == Op::FpMax) {
    if (ranks[0] == from.nan()) return ranks[1];
    if (ranks[1] == from.nan()) return ranks[0];
    return op == Op::FpMin ? std::min(ranks[0], ranks[1]) : std::max(ranks[0], ranks[1]);
  }
  std::vector<Exact> operands;
  operands.reserve(ranks.size());
  for (const mpz_class& rank : ranks) operands.push_back(decode(from, rank));
  return round(to, mode, exact_result(op, from, mode, operands));
}

}  // namespace probant::check
