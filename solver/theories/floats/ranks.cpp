#include "solver/theories/floats/ranks.hpp"

#include <array>
#include <bit>
#include <cfloat>
#include <cmath>
#include <limits>

namespace probant::floats {

namespace {

constexpr Format kSingle{8, 24};
constexpr Format kDouble{11, 53};
constexpr bool kHasNativeFloats = std::numeric_limits<double>::is_iec559 && FLT_EVAL_METHOD == 0;

template <typename Native>
using NativeBits = std::conditional_t<sizeof(Native) == 4, std::int32_t, std::int64_t>;

/// Maps a rank to its bit pattern, and back.
template <typename Integer>
Integer mirror_negative(Integer code) {
  return code < 0 ? code ^ std::numeric_limits<Integer>::max() : code;
}

template <typename Native>
Native native_of(Rank rank) {
  return std::bit_cast<Native>(mirror_negative(static_cast<NativeBits<Native>>(rank)));
}

template <typename Native>
Rank rank_of_native(Native x) {
  if (std::isnan(x)) return (sizeof(Native) == 4 ? kSingle : kDouble).nan<Rank>();
  return mirror_negative(std::bit_cast<NativeBits<Native>>(x));
}

/// Returns false for an operator that is left to the general code.
template <typename Native>
bool apply_natively(const Operation& operation, std::span<const Rank> ranks, Rank& result) {
  const auto x = [&](std::size_t position) { return native_of<Native>(ranks[position]); };
  switch (operation.op) {
    case Op::FpAdd: result = rank_of_native(x(0) + x(1)); return true;
    case Op::FpMultiply: result = rank_of_native(x(0) * x(1)); return true;
    case Op::FpDivide: result = rank_of_native(x(0) / x(1)); return true;
    case Op::FpSqrt: result = rank_of_native(std::sqrt(x(0))); return true;
    case Op::FpToFp:
      if (operation.to == kSingle) result = rank_of_native(static_cast<float>(x(0)));
      if (operation.to == kDouble) result = rank_of_native(static_cast<double>(x(0)));
      return operation.to == kSingle || operation.to == kDouble;
    default: return false;
  }
}

}  // namespace

Rank to_rank(const mpz_class& integer) {
  if (integer.fits_slong_p()) return integer.get_si();
  mpz_class wrapped;
  mpz_fdiv_r_2exp(wrapped.get_mpz_t(), integer.get_mpz_t(), kMaxRankedWidth);
  const mpz_class high = wrapped >> 64;
  return static_cast<Rank>((Bits{high.get_ui()} << 64) | wrapped.get_ui());
}

mpz_class integer_of_bits(Bits bits) {
  const auto high = static_cast<std::uint64_t>(bits >> 64);
  const auto low = static_cast<std::uint64_t>(bits);
  return high == 0 ? mpz_class(low) : mpz_class((mpz_class(high) << 64) + low);
}

mpz_class integer_of_rank(Rank rank) {
  return rank < 0 ? mpz_class(~integer_of_bits(static_cast<Bits>(~rank))) : integer_of_bits(static_cast<Bits>(rank));
}

Rank apply_to_ranks(const Operation& operation, std::span<const Rank> ranks) {
  if (operation.op == Op::FpAbs) return ranks[0] < 0 ? ~ranks[0] : ranks[0];
  if (operation.op == Op::FpNeg) return ranks[0] == operation.from.nan<Rank>() ? ranks[0] : ~ranks[0];
  if (Rank result = 0; kHasNativeFloats && operation.mode == Mode::NearestEven) {
    if (operation.from == kDouble && apply_natively<double>(operation, ranks, result)) return result;
    if (operation.from == kSingle && apply_natively<float>(operation, ranks, result)) return result;
  }
  std::array<mpz_class, 3> integers;
  for (std::size_t i = 0; i < ranks.size(); ++i) integers[i] = integer_of_rank(ranks[i]);
  return to_rank(operation.apply(std::span(integers).first(ranks.size())));
}

}  // namespace probant::floats
