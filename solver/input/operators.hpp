// The names that the theories give a script, and the core terms and sorts that they stand for.
//
// Each name is a row in its theory's syntax.cpp. Faults are thrown as a `SyntaxError` without a place.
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

struct SortApplication {
  TermTable& terms;
  Span<Sort> arguments;
  Span<Rational> indices;
};

struct TheorySort {
  std::string_view name;
  SortKind kind;
  Sort (*build)(const SortApplication&);
  std::uint32_t arity = 0;
  std::uint32_t indices = 0;
  std::string_view index_role{};  // for an error, as in "a width"
};

struct Syntax {
  std::span<const Operator> operators;
  std::span<const TheorySort> sorts;
};

/// A builder: the conjunction of `relate` on neighbouring arguments.
template <Term (*relate)(TermTable&, Term, Term)>
Term chained(const Application& app) {
  const std::size_t pairs = app.args.size() - 1;
  if (pairs == 1) return relate(app.terms, app.args[0], app.args[1]);
  for (std::size_t i = 0; i < pairs; ++i) app.args[i] = relate(app.terms, app.args[i], app.args[i + 1]);
  return app.terms.make_and(app.args.first(pairs));
}

/// A builder: `combine` on the arguments from the left.
template <Term (*combine)(TermTable&, Term, Term)>
Term left_grouped(const Application& app) {
  Term result = app.args[0];
  for (const Term next : app.args.subspan(1)) result = combine(app.terms, result, next);
  return result;
}

// Of all theories.
std::span<const Operator> operators();
std::span<const TheorySort> theory_sorts();

Term apply(const Operator& op, const Application& application);

/// Checks the arguments of the function `name`, and makes `Int` ones `Real` where the domain requires.
void convert_arguments(TermTable& terms, std::string_view name, std::span<Term> args, Span<Sort> domain);
/// The same for one term; `role` is as in "an assertion".
Term convert(TermTable& terms, Term term, Sort wanted, std::string_view role);

/// The message for a name that has no meaning. It names the theory if the name belongs to one that is absent.
std::string describe_unknown(std::string_view kind, std::string_view name);

}  // namespace probant::input

#define PROBANT_DECLARE_SYNTAX(id, folder) \
  namespace probant::folder {              \
  input::Syntax syntax();                  \
  }
PROBANT_THEORIES(PROBANT_DECLARE_SYNTAX)
#undef PROBANT_DECLARE_SYNTAX
