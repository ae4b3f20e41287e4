// The vocabulary of certificates: tags, literals and hints, as FORMAT.md defines them.
#pragma once

#include <array>
#include <cstdint>

namespace probant::proof {

inline constexpr std::array<std::uint8_t, 5> kBinaryHeader = {0x89, 'P', 'B', 'C', 1};

/// Starts a term step whose number is not one more than that of the term step before it; the number follows.
inline constexpr std::uint8_t kTermNumberPrefix = 13;

enum class Tag : std::uint8_t {
  Apply = 1,
  Call,
  Int,
  Real,
  Element,
  Delete = 8,
  Push,
  End,
  Symmetric,
  Pick,
  Unknown = 16,
  Unsat,
  UnsatMinimal,
  Model,
  Domain,
  Value,
  True,
  Sat,
  Define,
  Refute,
  LastingModel,
  Amend,
  Assume = 32,
  Rup,
  Farkas,
  Congruence,
  Antisymmetry,
  Distinct,
  Polynomial,
  Quotient,
  Floor,
  ProductSign,
  Symmetry,
  Circuit = 48,
  Bitwise,
  BvPolynomial,
  Conversion,
  BvQuotient,
  Written = 56,
  Unwritten,
  SameRest,
  Extensionality,
  Constructors,
  Field,
  Clash,
  Acyclic,
  Instance = 64,
  Skolem,
  Specialize,
  Suppose,
  Variable = 68,
  Forall,
  Par,
  Choice,
  Unfold = 72,
  FloatBounds,
  FloatOrder,
  FloatError,
  StrLength = 80,
  StrFlatten,
  StrCancel,
  StrCode,
  StrCount,
  StrDefine,
  StrLeast,
  ReUnfold,
  ReDisjoint,
};

/// The operators that have a one-byte code.
enum class Operator : std::uint8_t {
  Spelled,
  Or,
  Equal,
  Ite,
  LessEqual,
  Add,
  Multiply,
  Subtract,
  Bit,
  Bits,
  Concat,
  BvAnd,
  BvOr,
  BvXor,
  BvAdd,
  BvLessEqual
};

/// Twice a term's number, plus one if it is negated. 0 is no literal.
using Literal = std::uint32_t;
constexpr Literal negated(Literal literal) { return literal ^ 1U; }

/// A stored clause. Numbers are used again once released.
using ClauseId = std::uint32_t;
inline constexpr ClauseId kNoClause = 0;

/// A stored clause, or the defining clauses of a term.
struct Hint {
  /// The writer passes over `kNoClause`, so a step that was not needed can be cited like any other.
  constexpr Hint(ClauseId clause) : code(2 * clause) {}
  /// All defining clauses of `term`, or for an `or` only the one of its argument `position`, counted from 1.
  static constexpr Hint definition(Literal term, std::uint32_t position = 0) { return {term | 1U, position}; }

  std::uint32_t code;
  std::uint32_t index = 0;

 private:
  constexpr Hint(std::uint32_t term_code, std::uint32_t position) : code(term_code), index(position) {}
};

}  // namespace probant::proof
