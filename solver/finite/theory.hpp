// A first-order theory in the form that all searches here work on: flat clauses over numbered sorts and functions.
//
// No term is nested: `f(g(x)) = x` is the clause `g(x) != y or f(y) = x`. A predicate is a function into Bool.
#pragma once

#include <cstdint>
#include <span>
#include <stdexcept>
#include <vector>

#include "solver/terms/term.hpp"

namespace probant::finite {

/// An element, numbered within its sort.
using Value = std::uint16_t;
inline constexpr Value kNoValue = UINT16_MAX;
inline constexpr std::uint32_t kAbsent = UINT32_MAX;
/// Bool is always the first sort, with false as 0 and true as 1.
inline constexpr std::uint32_t kBoolean = 0;

/// The size of each sort of a theory.
using Sizes = std::vector<std::uint32_t>;
/// The tables of the visible functions, one after the other, each with its last argument running fastest.
using Tables = std::span<const Value>;

/// The input is outside what the search covers.
struct Unsupported : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct Carrier {
  Sort sort;
  std::vector<Term> values;  // of Bool or an enumeration; none for a declared sort

  /// Whether its size is given and no isomorphism moves its elements.
  [[nodiscard]] bool is_rigid() const { return !values.empty(); }
};

struct Function {
  Symbol symbol;
  std::vector<std::uint32_t> domain;
  std::uint32_t range;
};

/// Stands for all elements of its sort, or for the one that is `fixed`.
struct Variable {
  std::uint32_t sort;
  Value fixed = kNoValue;
};

/// A function on variables of a clause.
struct Application {
  std::uint32_t function = kAbsent;
  std::vector<std::uint32_t> args;

  bool operator==(const Application&) const = default;
};

struct Literal {
  enum class Kind : std::uint8_t {
    Identical,  // other = result
    Unequal,    // left != result; the only kind for predicates
    Equal,      // left = result
    Same,       // left = right
  };

  Kind kind;
  Application left = {};
  std::uint32_t result = kAbsent;
  Application right = {};
  std::uint32_t other = kAbsent;

  bool operator==(const Literal&) const = default;
};

/// Calls `visit` on each mention of a variable.
template <typename AnyLiteral, typename Visit>
void for_variables(AnyLiteral& literal, Visit visit) {
  for (auto& arg : literal.left.args) visit(arg);
  for (auto& arg : literal.right.args) visit(arg);
  if (literal.result != kAbsent) visit(literal.result);
  if (literal.other != kAbsent) visit(literal.other);
}

struct Clause {
  std::vector<Variable> variables;
  std::vector<Literal> literals;
};

struct Theory {
  std::vector<Carrier> sorts;
  std::vector<Function> functions;
  /// The first so many functions are the user's. The others are hidden: Skolem functions and names of subformulas.
  std::uint32_t visible = 0;
  std::vector<Clause> clauses;

  /// The sizes with all declared sorts at `size`.
  [[nodiscard]] Sizes uniform_sizes(std::uint32_t size) const {
    Sizes sizes;
    for (const Carrier& carrier : sorts) sizes.push_back(carrier.is_rigid() ? carrier.values.size() : size);
    return sizes;
  }
};

}  // namespace probant::finite
