// TPTP's numbers and arithmetic in the terms of SMT-LIB.
//
// `$rat` becomes `Real`. That is exact as long as no variable of `$rat` could be taken for a `$real`: the checker's
// rules hold of the rationals as of the reals, and its models have rational values only.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>

#include "solver/input/translators/script_writer.hpp"
#include "solver/input/translators/tptp_parser.hpp"

namespace probant::input::tptp {

/// Declared types follow these.
enum class Type : std::uint32_t { Bool, Int, Rational, Real, Individual };

constexpr bool is_numeric(Type type) { return type >= Type::Int && type <= Type::Real; }

struct Typed {
  Expression expression;
  Type type;
  bool is_number = false;
};

struct Number {
  Type type;
  std::string text;  // in SMT-LIB; the same for equal numbers of one type
};

Number read_number(Word token);

class Arithmetic {
 public:
  explicit Arithmetic(ScriptWriter& script) : script_(script) {}

  /// Nothing if `name` is no arithmetic function or predicate.
  std::optional<Typed> apply(Word name, Span<Typed> args);

 private:
  std::string rounding(std::string_view name);
  std::string division(std::string_view name, Type type);
  Typed convert(Word name, const Typed& arg);

  ScriptWriter& script_;
  std::set<std::string> defined_;
};

}  // namespace probant::input::tptp
