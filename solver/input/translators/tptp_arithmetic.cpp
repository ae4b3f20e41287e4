#include "solver/input/translators/tptp_arithmetic.hpp"

#include <algorithm>
#include <charconv>
#include <vector>

#include "solver/base/rational.hpp"

namespace probant::input::tptp {

namespace {

constexpr unsigned kMaxExponent = 10000;

enum class Meaning : std::uint8_t { Operation, Comparison, Rounding, Division, Conversion };

struct Defined {
  std::string_view name;
  std::size_t arity;
  Meaning meaning;
  std::string_view text;  // an operator; or for a rounding, its integer in terms of the real x
};

constexpr Defined kDefined[] = {
    {"$uminus", 1, Meaning::Operation, "-"},
    {"$abs", 1, Meaning::Operation, "abs"},
    {"$sum", 2, Meaning::Operation, "+"},
    {"$difference", 2, Meaning::Operation, "-"},
    {"$product", 2, Meaning::Operation, "*"},
    {"$less", 2, Meaning::Comparison, "<"},
    {"$lesseq", 2, Meaning::Comparison, "<="},
    {"$greater", 2, Meaning::Comparison, ">"},
    {"$greatereq", 2, Meaning::Comparison, ">="},
    {"$floor", 1, Meaning::Rounding, "(to_int x)"},
    {"$ceiling", 1, Meaning::Rounding, "(- (to_int (- x)))"},
    {"$truncate", 1, Meaning::Rounding, "(ite (< x 0.0) (- (to_int (- x))) (to_int x))"},
    {"$round", 1, Meaning::Rounding,
     "(let ((n (to_int (+ x 0.5)))) (ite (and (= (to_real n) (+ x 0.5)) (= (mod n 2) 1)) (- n 1) n))"},
    {"$quotient", 2, Meaning::Division, ""},
    {"$quotient_e", 2, Meaning::Division, ""},
    {"$quotient_t", 2, Meaning::Division, ""},
    {"$quotient_f", 2, Meaning::Division, ""},
    {"$remainder_e", 2, Meaning::Division, ""},
    {"$remainder_t", 2, Meaning::Division, ""},
    {"$remainder_f", 2, Meaning::Division, ""},
    {"$is_int", 1, Meaning::Conversion, ""},
    {"$is_rat", 1, Meaning::Conversion, ""},
    {"$to_int", 1, Meaning::Conversion, ""},
    {"$to_rat", 1, Meaning::Conversion, ""},
    {"$to_real", 1, Meaning::Conversion, ""},
};

const Defined* find_defined(std::string_view name) { return std::ranges::find(kDefined, name, &Defined::name); }

/// The quotient of x by a y other than 0: Euclidean, truncated or floored by the letter.
std::string_view rounded_quotient(char letter, bool of_integers) {
  if (letter == 'e') return "(to_real (ite (< y 0.0) (- (to_int (- (/ x y)))) (to_int (/ x y))))";
  if (letter == 'f') return of_integers ? "(ite (< y 0) (div (- x) (- y)) (div x y))" : "(to_real (to_int (/ x y)))";
  return of_integers ? "(ite (< x 0) (- (div (- x) y)) (div x y))"
                     : "(to_real (ite (< (/ x y) 0.0) (- (to_int (- (/ x y)))) (to_int (/ x y))))";
}

Rational power_of_ten(std::string_view exponent, Word token) {
  const bool negative = exponent[0] == '-';
  if (negative || exponent[0] == '+') exponent.remove_prefix(1);
  unsigned count = 0;
  if (std::from_chars(exponent.data(), exponent.data() + exponent.size(), count).ec != std::errc() ||
      count > kMaxExponent) {
    const std::string cause = "the exponent of " + cite(token.text) + " is beyond " + std::to_string(kMaxExponent);
    throw TranslationError(Fault::Unsupported, cause, token.offset);
  }
  const Rational power = Rational::parse('1' + std::string(count, '0'));
  return negative ? power.inverse() : power;
}

}  // namespace

Number read_number(Word token) {
  const std::string_view text = token.text.substr(token.text[0] == '-' || token.text[0] == '+' ? 1 : 0);
  const std::size_t split = text.find_first_of("/eE");
  Rational value = Rational::parse(text.substr(0, split));
  Type type = text.find_first_of(".eE") == std::string_view::npos ? Type::Int : Type::Real;
  if (split != std::string_view::npos && text[split] == '/') {
    const Rational denominator = Rational::parse(text.substr(split + 1));
    if (denominator.is_zero()) throw TranslationError(Fault::Syntax, "a denominator cannot be 0", token.offset);
    value /= denominator;
    type = Type::Rational;
  } else if (split != std::string_view::npos) {
    value *= power_of_ten(text.substr(split + 1), token);
  }
  const std::string point = type == Type::Int ? "" : ".0";
  std::string spelling = value.numerator().to_string() + point;
  if (!value.is_integer()) spelling = "(/ " + spelling + " " + value.denominator().to_string() + point + ")";
  return {type, token.text[0] == '-' && !value.is_zero() ? "(- " + spelling + ")" : spelling};
}

std::optional<Typed> Arithmetic::apply(Word name, Span<Typed> args) {
  const Defined* row = find_defined(name.text);
  if (row == std::end(kDefined)) return std::nullopt;
  if (args.size() != row->arity || !is_numeric(args[0].type) || args.back().type != args[0].type) {
    const std::string_view wanted = row->arity == 1 ? " takes one number" : " takes two numbers of one type";
    throw TranslationError(Fault::Type, cite(name.text).append(wanted), name.offset);
  }
  const Type type = args[0].type;
  std::vector<Expression> operands;
  for (const Typed& arg : args) operands.push_back(arg.expression);
  switch (row->meaning) {
    case Meaning::Operation: return Typed{script_.apply(row->text, operands), type};
    case Meaning::Comparison: return Typed{script_.apply(row->text, operands), Type::Bool};
    case Meaning::Rounding:
      return type == Type::Int ? args[0] : Typed{script_.apply(rounding(row->name), operands), type};
    case Meaning::Conversion: return convert(name, args[0]);
    case Meaning::Division: break;
  }
  if (name.text != "$quotient" || type != Type::Int)
    return Typed{script_.apply(division(name.text, type), operands), type};
  for (Expression& operand : operands) operand = script_.apply("to_real", {operand});
  return Typed{script_.apply(division(name.text, type), operands), Type::Rational};
}

std::string Arithmetic::rounding(std::string_view name) {
  std::string symbol(name);
  if (defined_.insert(symbol).second) {
    script_.define("(define-fun " + symbol + " ((x Real)) Real (to_real " + std::string(find_defined(name)->text) +
                   "))");
  }
  return symbol;
}

/// TPTP leaves division by zero open, so each function has values of its own there, as each has in SMT-LIB.
std::string Arithmetic::division(std::string_view name, Type type) {
  const bool exact = name == "$quotient";
  if (exact && type == Type::Real) return "/";
  if (type == Type::Int && name.ends_with("_e")) return name == "$quotient_e" ? "div" : "mod";
  std::string symbol = std::string(name) + (type == Type::Int ? ".int" : type == Type::Real ? ".real" : ".rat");
  if (!defined_.insert(symbol).second) return symbol;
  const bool integral = type == Type::Int && !exact;
  const std::string sort = integral ? "Int" : "Real";
  std::string value(exact ? "(/ x y)" : rounded_quotient(name.back(), integral));
  if (name.starts_with("$remainder")) value = "(- x (* y " + value + "))";
  script_.define("(declare-fun " + symbol + ".by_zero (" + sort + ") " + sort + ")");
  script_.define("(define-fun " + symbol + " ((x " + sort + ") (y " + sort + ")) " + sort + " (ite (= y " +
                 (integral ? "0" : "0.0") + ") (" + symbol + ".by_zero x) " + value + "))");
  return symbol;
}

Typed Arithmetic::convert(Word name, const Typed& arg) {
  const bool integer = arg.type == Type::Int;
  if (name.text.ends_with("_rat") && arg.type == Type::Real && !arg.is_number) {
    throw TranslationError(Fault::Unsupported, cite(name.text) + " of a $real is supported on numerals only",
                           name.offset);
  }
  if (name.text == "$to_int") return integer ? arg : Typed{script_.apply("to_int", {arg.expression}), Type::Int};
  if (name.text == "$is_int" && !integer) return {script_.apply("is_int", {arg.expression}), Type::Bool};
  if (name.text.starts_with("$is_")) return {script_.leaf("true"), Type::Bool};
  const Type wanted = name.text == "$to_rat" ? Type::Rational : Type::Real;
  return {integer ? script_.apply("to_real", {arg.expression}) : arg.expression, wanted, arg.is_number};
}

}  // namespace probant::input::tptp
