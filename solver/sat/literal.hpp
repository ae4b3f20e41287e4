// Variables, literals and truth values of the SAT core.
#pragma once

#include <compare>
#include <cstdint>

namespace probant::sat {

/// Counted from 0.
using Var = std::uint32_t;

class Lit {
 public:
  constexpr Lit() = default;
  constexpr Lit(Var var, bool negative) : code_(2 * var + (negative ? 1 : 0)) {}
  static constexpr Lit from_code(std::uint32_t code) {
    Lit lit;
    lit.code_ = code;
    return lit;
  }

  [[nodiscard]] constexpr Var var() const { return code_ >> 1; }
  [[nodiscard]] constexpr bool negative() const { return (code_ & 1U) != 0; }
  /// An index into tables that have an entry for each literal.
  [[nodiscard]] constexpr std::uint32_t code() const { return code_; }
  /// A default-constructed literal is none.
  [[nodiscard]] constexpr bool valid() const { return code_ != UINT32_MAX; }
  constexpr Lit operator~() const { return from_code(code_ ^ 1U); }
  constexpr Lit operator^(bool flip) const { return from_code(code_ ^ (flip ? 1U : 0U)); }
  constexpr auto operator<=>(const Lit&) const = default;  // NOLINT(modernize-use-nullptr): the 0 is implicit

 private:
  std::uint32_t code_ = UINT32_MAX;
};

enum class Value : std::int8_t { False = -1, Unassigned = 0, True = 1 };

enum class Result : std::uint8_t { Sat, Unsat, Unknown };

}  // namespace probant::sat
