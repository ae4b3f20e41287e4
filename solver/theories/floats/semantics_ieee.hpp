// IEEE 754 arithmetic in any format, on integer significands.
//
// A float is given by its rank (proofs/FORMAT.md, section 14): the bit pattern if it is positive or NaN, and else -1
// minus the rank of its magnitude. Apart from NaN, ranks are in the order of the floats, with -0 just below +0.
#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <optional>
#include <span>

#include "solver/terms/table.hpp"

namespace probant::floats {

enum class Mode : std::uint8_t { NearestEven, NearestAway, Up, Down, TowardZero };
inline constexpr std::uint32_t kModeCount = 5;
inline constexpr std::uint32_t kModeBits = 3;

inline constexpr std::uint32_t kMaxExponentBits = 20;
inline constexpr std::uint32_t kMaxPrecision = 1024;

inline mpz_class two_to(std::uint64_t exponent) { return mpz_class(1) << exponent; }

struct Format {
  std::uint32_t exponent_bits = 0;
  std::uint32_t precision = 0;  // with the hidden bit

  bool operator==(const Format&) const = default;
  [[nodiscard]] std::uint32_t width() const { return exponent_bits + precision; }
  [[nodiscard]] std::int64_t bias() const { return (std::int64_t{1} << (exponent_bits - 1)) - 1; }
  /// The least positive float is 2 to this power.
  [[nodiscard]] std::int64_t least_exponent() const { return 2 - bias() - precision; }

  // Ranks, as integers of a type that holds them.
  template <typename Integer = mpz_class>
  [[nodiscard]] Integer least_normal() const {
    return Integer(1) << (precision - 1);
  }
  template <typename Integer = mpz_class>
  [[nodiscard]] Integer infinity() const {
    return Integer(2 * bias() + 1) << (precision - 1);
  }
  template <typename Integer = mpz_class>
  [[nodiscard]] Integer nan() const {
    return Integer(4 * bias() + 3) << (precision - 2);
  }

  [[nodiscard]] bool is_finite(const mpz_class& rank) const { return rank < infinity() && ~rank < infinity(); }
  [[nodiscard]] mpz_class rank_of(const mpz_class& bits) const;
  [[nodiscard]] mpz_class bits_of(const mpz_class& rank) const;
};

/// An operator from floats to a float. The minimum and the maximum take -0 to be below +0.
struct Operation {
  Op op = Op::FpToFp;
  Mode mode = Mode::NearestEven;
  Format from;
  Format to;

  [[nodiscard]] mpz_class apply(std::span<const mpz_class> ranks) const;
};

/// The rank of the float that the number rounds to.
mpz_class round_number(Format format, Mode mode, const mpq_class& number);
// These two give nothing for NaN and the infinities.
std::optional<mpq_class> number_of(Format format, const mpz_class& rank);
std::optional<mpz_class> integer_of(Format format, Mode mode, const mpz_class& rank);

}  // namespace probant::floats
