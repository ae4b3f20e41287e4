// An operator is a row of a table: its name, what it takes, and what it is read as.
#pragma once

#include <variant>

#include "checker/kernel/terms.hpp"

namespace probant::check {

class Builder;
struct Operator;

/// What stands before the arguments of an application.
struct Head {
  const Operator* op = nullptr;
  Term function = kNone;       // a symbol, or the term that a local name stands for
  Term indices = kNone;        // a List of numbers
  Sort sort = kNone;           // that `as` asks for
  Sort numerals = kInt;        // the value of a sort parameter that only an Int argument settles
  const Word* form = nullptr;  // if the name starts a form instead
};

/// One use of an operator, on arguments that suit its signature.
struct Use {
  Builder& build;
  Terms& terms;
  const Head& head;
  std::span<Term> args;

  [[nodiscard]] mpz_class index(u32 position) const { return terms.integer(terms.arg(head.indices, position)); }
};

/// What an operator of two arguments means on more. The names are those of SMT-LIB.
enum Grouping : std::uint8_t { kUngrouped, kLeftAssoc, kChainable };

struct Operator {
  /// One that starts with a point is an abbreviation, which only schemas can use.
  std::string_view name;
  /// A letter for each argument: Bool, Int, Real, String, Language, Mode, or ? for any sort. All that are Alike,
  /// Numeric, Words or Floats have one sort. Then `*` if the last letter stands for any number of arguments, `#` for
  /// each index, and for a theory's core operator a colon and the letter of its result.
  std::string_view signature;
  /// A core operator; a schema over the arguments and indices a, b and c; a function; or the theory that applies it.
  std::variant<Op, const char*, Term (*)(const Use&), TheoryId> meaning;
  Grouping grouping = kUngrouped;

  std::string_view operands = signature.substr(0, signature.find_first_of("*#:"));
  bool is_list = signature.find('*') != std::string_view::npos;
  char result = signature.find(':') != std::string_view::npos ? signature.back() : '\0';
  u32 indices = std::ranges::count(signature, '#');  // kNone for any number
};

/// Those of SMT-LIB's Core theory, whose names cannot be declared.
inline constexpr Operator kCoreOperators[] = {
    {"true", "", Op::True},
    {"false", "", Op::False},
    {"not", "B", Op::Not},
    {"or", "B*", Op::Or},
    {"and", "B*", Op::And},
    {"=>", "BBB*", Op::Implies},
    {"xor", "BB", Op::Xor, kLeftAssoc},
    {"=", "AA", Op::Equal, kChainable},
    {"distinct", "AAA*", Op::Distinct},
    {"ite", "BAA", Op::Ite},
};

Term read_divisible(const Use& use);

inline constexpr Operator kArithmeticOperators[] = {
    {"<=", "NN", Op::LessEqual, kChainable},
    {">=", "NN", Op::GreaterEqual, kChainable},
    {"<", "NN", Op::Less, kChainable},
    {">", "NN", Op::Greater, kChainable},
    {"+", "NN*", Op::Add},
    {"*", "NN*", Op::Multiply},
    {"-", "NN*", Op::Subtract},
    {"/", "RR", Op::Divide, kLeftAssoc},
    {"div", "II", Op::Div, kLeftAssoc},
    {"mod", "II", Op::Mod},
    {"to_int", "R", Op::ToInt},
    {"to_real", "N", Op::ToReal},
    {"abs", "N", "(ite (<= 0 a) a (- a))"},
    {"is_int", "R", "(= (to_real (to_int a)) a)"},
    {"divisible", "I#", read_divisible},
};

}  // namespace probant::check
