// Handles to sorts, symbols and terms.
#pragma once

#include <compare>
#include <cstdint>

#include "solver/base/span.hpp"
#include "solver/terms/table.hpp"

namespace probant {

/// The three built-in sorts are named; the term table makes the others.
enum class Sort : std::uint32_t { Bool, Int, Real };

constexpr bool is_numeric(Sort sort) { return sort == Sort::Int || sort == Sort::Real; }

/// A declared function or constant. A name declared again is a new symbol.
enum class Symbol : std::uint32_t {};

/// A node of the term table and, for a Boolean one, a sign. A term's arguments have lower indices than it has.
class Term {
 public:
  constexpr Term() = default;
  static constexpr Term from_code(std::uint32_t code) {
    Term term;
    term.code_ = code;
    return term;
  }
  static constexpr Term from_index(std::uint32_t index) { return from_code(2 * index); }

  [[nodiscard]] constexpr std::uint32_t index() const { return code_ >> 1; }
  [[nodiscard]] constexpr std::uint32_t code() const { return code_; }
  [[nodiscard]] constexpr bool negated() const { return (code_ & 1U) != 0; }
  [[nodiscard]] constexpr Term positive() const { return from_code(code_ & ~1U); }
  /// A default-constructed term is none.
  [[nodiscard]] constexpr bool valid() const { return code_ != UINT32_MAX; }
  constexpr Term operator~() const { return from_code(code_ ^ 1U); }
  constexpr Term operator^(bool flip) const { return from_code(code_ ^ (flip ? 1U : 0U)); }
  constexpr auto operator<=>(const Term&) const = default;

 private:
  std::uint32_t code_ = UINT32_MAX;
};

using Terms = Span<Term>;

inline constexpr Term kTrue = Term::from_index(0);
inline constexpr Term kFalse = ~kTrue;

constexpr Term truth(bool value) { return value ? kTrue : kFalse; }

}  // namespace probant
