// Handles to sorts, symbols and terms, and the operators of core terms (proofs/FORMAT.md, section 1).
#pragma once

#include <compare>
#include <cstdint>

#include "solver/base/span.hpp"

namespace probant {

/// The three built-in sorts are named; the term table makes the others.
enum class Sort : std::uint32_t { Bool, Int, Real };

constexpr bool is_numeric(Sort sort) { return sort == Sort::Int || sort == Sort::Real; }

/// A declared function or constant. A name declared again is a new symbol.
enum class Symbol : std::uint32_t {};

enum class Op : std::uint8_t {
  True,
  Call,      // of the symbol in `data`
  Variable,  // a parameter of a definition, numbered by `data`
  Element,   // of a declared sort, in a model, numbered by `data`
  Or,
  Equal,
  Ite,
  Distinct,
  Number,
  LessEqual,
  Add,
  Subtract,
  Multiply,
  Divide,
  IntDivide,
  Modulo,
  ToReal,
  ToInt,
  // Bit-vectors (terms/bitvector.hpp). Their constants are numbers.
  Concat,
  Extract,  // from the bit in `data` upwards
  Repeat,
  BvNot,
  BvAnd,
  BvOr,
  BvXor,
  BvAdd,
  BvSubtract,
  BvMultiply,
  BvDivide,
  BvRemainder,
  ShiftLeft,
  ShiftRight,
  ShiftRightSigned,
  BvLessEqual,
  Bit,  // of a bit-vector, at an Int number
  BvToInt,
  IntToBv,
  // Arrays and datatypes (terms/composite.hpp).
  Select,
  Store,
  ConstArray,
  ArrayDiff,  // an index at which two arrays differ, if they do
  Construct,  // by the constructor in `data`
  Selector,   // by the selector in `data`
  // Quantifiers (terms/binders.hpp).
  Bound,     // the variable of a quantifier whose de Bruijn index is `data`
  Forall,    // its variables, then its body
  Par,       // its argument, for all values of the sort parameters in it
  Choice,    // the variable at position `data` in a counterexample to its argument, if there is one
  Patterns,  // a list of hints for instantiation; no part of any other term
};

constexpr bool is_composite(Op op) { return op >= Op::Select && op <= Op::Selector; }
/// To all but the instantiation of quantifiers, such a term is a leaf.
constexpr bool is_opaque(Op op) { return op >= Op::Forall && op <= Op::Choice; }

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
