// The part of the term reader for names that the solver prints, and that a client may send back: abstract values such
// as `@2`, and ways to write what a declaration hides, such as `@store` and `-5` (proofs/FORMAT.md, section 1).
#include <algorithm>
#include <string>

#include "solver/input/dialect_operators.hpp"
#include "solver/input/error.hpp"
#include "solver/input/operators.hpp"
#include "solver/input/term_reader.hpp"
#include "solver/terms/print.hpp"

namespace probant::input {

namespace {

bool is_unsigned_number(const std::string& text) {
  Lexer lexer(text);
  const Token token = lexer.next();
  return (token == Token::Numeral || token == Token::Decimal) && lexer.text() == text;
}

}  // namespace

TermReader::Head TermReader::read_undeclared_name(std::string_view kind) {
  const std::string_view text = lexer_.name();
  if (text.starts_with('@')) {
    const std::string_view rest = without_at_signs(text);
    if (!rest.empty() && std::ranges::all_of(rest, is_digit)) {
      if (domains_ == nullptr) {
        lexer_.fail(describe_unknown(kind, text) + ": an abstract value may stand only in get-value, after sat");
      }
      return {symbols_.intern(text), 0, {}, Use::AbstractValue};
    }
    const Name name = symbols_.intern(rest);
    if (symbols_[name].op >= 0) return {name, 0, {}, Use::HiddenOperator};
  }
  if (symbols_.reads_dialects && is_dialect_operator(without_at_signs(text), false)) {
    return {symbols_.intern(without_at_signs(text)), 0, {}, Use::DialectOperator};
  }
  const bool takes_signs = symbols_.reads_dialects || symbols_.declares_function("-");
  if (takes_signs && text.starts_with('-') && is_unsigned_number(std::string(text.substr(1)))) {
    return {symbols_.intern(text), 0, {}, Use::NegativeNumber};
  }
  lexer_.fail(describe_unknown(kind, text));
}

Term TermReader::apply_solver_name(const Head& head, std::span<Term> args) {
  if (head.use == Use::HiddenOperator) return apply(operators()[symbols_[head.name].op], {terms_, args, {}, head.sort});
  convert_arguments(terms_, symbols_.text(head.name), args, {});
  if (head.use == Use::AbstractValue) return abstract_value(head);
  const std::string digits(symbols_.text(head.name).substr(1));
  Lexer lexer(digits);
  lexer.next();
  return terms_.subtract({read_number(lexer)});
}

Term TermReader::abstract_value(const Head& head) {
  const std::string_view text = symbols_.text(head.name);
  std::optional<Sort> sort = head.sort ? head.sort : awaited_sort();
  if (!sort) sort = symbols_.only_declared_sort();
  if (!sort)
    throw SyntaxError("the sort of " + cite(text) + " is ambiguous: write (as " + std::string(text) + " SORT)");
  if (terms_.kind(*sort) != SortKind::Declared || terms_.is_generic(*sort)) {
    throw SyntaxError("only a declared sort has abstract values, and " + print_sort(terms_, *sort) + " is none");
  }
  const auto domain = domains_->find(*sort);
  const std::uint32_t size = domain == domains_->end() ? 1 : domain->second;
  const Rational index = Rational::parse(without_at_signs(text));
  if (index >= size) {
    throw SyntaxError("the model has no " + cite(text) + ": the last element of " + print_sort(terms_, *sort) +
                      " is @" + std::to_string(size - 1));
  }
  return terms_.make(Op::Element, *sort, {}, static_cast<std::uint32_t>(index.small_numerator()));
}

/// The sort that the function of the innermost application takes as its next argument, if it is a declared one.
std::optional<Sort> TermReader::awaited_sort() const {
  if (frames_.empty() || frames_.back().kind != Kind::Application) return std::nullopt;
  const Head& head = frames_.back().head;
  const Function& function = symbols_[head.name].function;
  const bool is_function = function.role == Role::Declared || function.role == Role::Defined;
  if (head.use != Use::Plain || head.indices > 0 || !is_function || !function.has_parameters ||
      function.is_overloaded) {
    return std::nullopt;
  }
  const std::span<const Sort> domain = terms_.info(function.symbol).domain;
  const std::size_t position = values_.size() - frames_.back().base;
  if (position >= domain.size()) return std::nullopt;
  const Sort sort = domain[position];
  return terms_.kind(sort) == SortKind::Declared && !terms_.is_generic(sort) ? std::optional(sort) : std::nullopt;
}

}  // namespace probant::input
