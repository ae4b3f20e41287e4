// The theories' operators: their sort rules, and the core terms they stand for (proofs/FORMAT.md, section 1).
//
// An operator is one row of the table in operators.cpp. Faults are thrown as a `SyntaxError` without a place.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "solver/terms/term_table.hpp"

namespace probant::input {

struct Application {
  TermTable& terms;
  std::span<Term> args;      // may be overwritten
  Terms indices;             // numbers
  std::optional<Sort> sort;  // that `as` gives
};

/// What is required of the arguments before an operator is built. `Any` leaves that to the builder.
enum class Operands : std::uint8_t { Bool, Int, Real, Numeric, Alike, Branches, Words, Any };

inline constexpr std::uint32_t kMany = UINT32_MAX;  // arguments

struct Operator {
  std::string_view name;
  Operands operands;
  std::uint32_t least;  // arguments
  std::uint32_t most;
  Term (*build)(const Application&);
  std::uint32_t indices = 0;

  /// No declaration may hide an operator of the Core theory.
  [[nodiscard]] bool is_core() const {
    return operands == Operands::Bool || operands == Operands::Alike || operands == Operands::Branches;
  }
};

std::span<const Operator> operators();
Term apply(const Operator& op, const Application& application);

/// Checks the arguments of the function `name`, and makes `Int` ones `Real` where the domain requires.
void convert_arguments(TermTable& terms, std::string_view name, std::span<Term> args, Span<Sort> domain);
/// The same for one term; `role` is as in "an assertion".
Term convert(TermTable& terms, Term term, Sort wanted, std::string_view role);

/// The message for a name that has no meaning. It names the theory if the name belongs to one that is absent.
std::string describe_unknown(std::string_view kind, std::string_view name);

}  // namespace probant::input
