// Floats of up to 128 bits as machine integers, for the searches that evaluate millions of operations.
#pragma once

#include "solver/base/rational.hpp"
#include "solver/theories/floats/semantics_ieee.hpp"

namespace probant::floats {

__extension__ using Rank = __int128;
__extension__ using Bits = unsigned __int128;
inline constexpr std::uint32_t kMaxRankedWidth = 128;

/// The lowest 128 bits of an integer.
Rank to_rank(const mpz_class& integer);
mpz_class integer_of_rank(Rank rank);
mpz_class integer_of_bits(Bits bits);

inline bool is_zero_rank(Rank rank) { return rank == 0 || rank == -1; }
/// The order of numbers, in which the zeros are equal. Not for NaN.
inline bool is_at_most(Rank a, Rank b) { return a <= b || (a == 0 && b == -1); }
inline Bits rank_distance(Rank a, Rank b) {
  return a < b ? static_cast<Bits>(b) - static_cast<Bits>(a) : static_cast<Bits>(a) - static_cast<Bits>(b);
}
inline Rank midpoint(Rank low, Rank high) { return low + static_cast<Rank>(rank_distance(low, high) / 2); }

/// As `Operation::apply`. The processor does it where it has the formats and the mode.
Rank apply_to_ranks(const Operation& operation, std::span<const Rank> ranks);

}  // namespace probant::floats
