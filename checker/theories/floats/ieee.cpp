#include "checker/theories/floats/ieee.hpp"

namespace probant::check {

namespace {

using enum Exact::Kind;

/// Whether the mode is directed away from zero, for a number of this sign.
bool is_directed_away(Mode mode, bool negative) { return mode == (negative ? Mode::Down : Mode::Up); }

long floor_of_log2(const mpq_class& number) {
  const auto above = static_cast<long>(mpz_sizeinbase(number.get_num_mpz_t(), 2));
  const auto below = static_cast<long>(mpz_sizeinbase(number.get_den_mpz_t(), 2));
  return scaled(number, below - above) < 1 ? above - below - 1 : above - below;
}

/// The rank of the magnitude.
mpz_class round_magnitude(Format format, Mode mode, const Exact& x) {
  if (x.is_infinite()) return format.infinity();
  if (x.is_zero()) return 0;
  const long last_place = std::max(floor_of_log2(x.magnitude) + 1 - format.precision, format.least_exponent());
  const mpz_class significand = round_to_integer(mode, {Finite, x.negative, scaled(x.magnitude, -last_place)});
  // The hidden bit, and a carry out of it, count up the exponent.
  mpz_class rank = (last_place - format.least_exponent()) * format.least_normal() + significand;
  if (rank < format.infinity()) return rank;
  const bool overflows = mode == Mode::NearestEven || mode == Mode::NearestAway || is_directed_away(mode, x.negative);
  return format.infinity() - (overflows ? 0 : 1);
}

Exact exact_sum(Mode mode, const Exact& a, const Exact& b) {
  const bool signs_differ = a.negative != b.negative;
  if (a.is_nan() || b.is_nan() || (a.is_infinite() && b.is_infinite() && signs_differ)) return {Nan};
  if (a.is_infinite()) return a;
  if (b.is_infinite()) return b;
  Exact sum = exact_number(a.number() + b.number());
  if (sum.is_zero()) sum.negative = signs_differ ? mode == Mode::Down : a.negative;
  return sum;
}

Exact exact_product(const Exact& a, const Exact& b) {
  if (a.is_nan() || b.is_nan()) return {Nan};
  const bool negative = a.negative != b.negative;
  if (a.is_finite() && b.is_finite()) return {Finite, negative, a.magnitude * b.magnitude};
  return {a.is_zero() || b.is_zero() ? Nan : Infinite, negative};
}

Exact reciprocal(const Exact& x) {
  if (x.is_nan()) return x;
  if (x.is_zero()) return {Infinite, x.negative};
  if (x.is_infinite()) return {Finite, x.negative};
  return {Finite, x.negative, 1 / x.magnitude};
}

/// A root that is not a multiple of half the least float is replaced by a number between the same two multiples.
Exact exact_root(Format format, const Exact& x) {
  if (x.negative && !x.is_zero()) return {Nan};
  if (!x.is_finite()) return x;
  const long unit = format.least_exponent() - 1;
  const mpz_class square = scaled(x.magnitude, -2 * unit).get_num();
  const mpz_class root = sqrt(square);
  const mpz_class halves = 2 * root + (root * root == square ? 0 : 1);
  return {Finite, x.negative, scaled(halves, unit - 1)};
}

Exact exact_remainder(const Exact& a, const Exact& b) {
  if (!a.is_finite() || b.is_nan() || b.is_zero()) return {Nan};
  if (b.is_infinite()) return a;
  const mpz_class times = round_to_integer(Mode::NearestEven, exact_number(a.magnitude / b.magnitude));
  Exact rest = exact_number(a.magnitude - times * b.magnitude);
  rest.negative = rest.negative != a.negative;
  return rest;
}

Exact exact_result(Op op, Format format, Mode mode, std::span<const Exact> x) {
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

}  // namespace

mpq_class scaled(const mpq_class& number, long exponent) {
  if (exponent < 0) return number >> -exponent;
  return number << exponent;
}

mpz_class Format::rank_of(const mpz_class& bits) const {
  mpz_class magnitude = bits % two_to(width() - 1);
  if (magnitude > infinity()) return nan();
  return magnitude == bits ? magnitude : opposite(magnitude);
}

mpz_class Format::bits_of(const mpz_class& rank) const {
  if (rank >= 0) return rank;
  return two_to(width() - 1) + opposite(rank);
}

Exact decode(Format format, const mpz_class& rank) {
  const bool negative = rank < 0;
  const mpz_class bits = negative ? opposite(rank) : rank;
  if (bits > format.infinity()) return {Nan};
  if (bits == format.infinity()) return {Infinite, negative};
  const long field = mpz_class(bits >> (format.precision - 1)).get_si();
  const long doublings = std::max(field - 1, 0L);
  const mpz_class significand = bits - doublings * format.least_normal();
  return {Finite, negative, scaled(significand, format.least_exponent() + doublings)};
}

mpz_class round_to_integer(Mode mode, const Exact& x) {
  const mpz_class below = x.magnitude.get_num() / x.magnitude.get_den();
  const mpq_class twice_the_rest = 2 * (x.magnitude - below);
  bool goes_up = is_directed_away(mode, x.negative) && twice_the_rest > 0;
  if (mode == Mode::NearestAway) goes_up = twice_the_rest >= 1;
  if (mode == Mode::NearestEven) goes_up = twice_the_rest > 1 || (twice_the_rest == 1 && below % 2 == 1);
  return below + (goes_up ? 1 : 0);
}

mpz_class round(Format format, Mode mode, const Exact& x) {
  if (x.is_nan()) return format.nan();
  const mpz_class magnitude = round_magnitude(format, mode, x);
  return x.negative ? opposite(magnitude) : magnitude;
}

mpz_class compute(Op op, Format from, Format to, Mode mode, std::span<const mpz_class> ranks) {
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
