#include "solver/input/script_reader.hpp"

#include <string>
#include <utility>

#include "solver/input/datatype_reader.hpp"
#include "solver/input/error.hpp"
#include "solver/input/operators.hpp"
#include "solver/input/sort_reader.hpp"

namespace probant::input {

bool ScriptReader::read_declaration(std::string_view command) {
  if (command == "declare-fun" || command == "declare-const") {
    declare_function(command == "declare-const");
  } else if (command == "define-fun" || command == "define-const") {
    define_function(command == "define-const");
  } else if (command == "declare-sort") {
    declare_sort();
  } else if (command == "define-sort") {
    define_sort();
  } else if (command == "declare-datatypes" || command == "declare-datatype") {
    read_datatypes(lexer_, symbols_, terms_, command == "declare-datatypes");
  } else {
    return false;
  }
  return true;
}

Sort ScriptReader::read_sort() { return input::read_sort(lexer_, symbols_, terms_); }

Sort ScriptReader::read_next_sort() {
  lexer_.next();
  return read_sort();
}

Term ScriptReader::read_term(Sort sort, std::string_view role) {
  const std::size_t offset = lexer_.offset();
  const Term term = read_term();
  try {
    return convert(terms_, term, sort, role);
  } catch (SyntaxError& error) {
    error.offset = offset;
    throw;
  }
}

ScriptReader::NewName ScriptReader::read_new_name() {
  lexer_.next();
  return {symbols_.intern(lexer_.name()), lexer_.offset()};
}

void ScriptReader::declare_function(bool constant) {
  const auto [name, offset] = read_new_name();
  domain_.clear();
  if (!constant) lexer_.expect(Token::Open, "a list of sorts");
  while (!constant && lexer_.next() != Token::Close) domain_.push_back(read_sort());
  const Sort range = read_next_sort();
  lexer_.expect_close();
  const Symbol symbol = terms_.declare(symbols_.text(name), domain_, range);
  const Term term = domain_.empty() ? terms_.call(symbol, {}) : Term();
  symbols_.declare(name, {term, symbol, Role::Declared, !domain_.empty()}, offset);
}

void ScriptReader::define_function(bool constant) {
  const auto [name, offset] = read_new_name();
  domain_.clear();
  if (!constant) lexer_.expect(Token::Open, "a list of parameters");
  while (!constant && lexer_.next() != Token::Close) {
    if (lexer_.token() != Token::Open) lexer_.expected("a parameter with its sort");
    const NewName parameter = read_new_name();
    const Term variable = terms_.make(Op::Variable, read_next_sort(), {}, static_cast<std::uint32_t>(domain_.size()));
    domain_.push_back(terms_.sort(variable));
    symbols_.bind(parameter.name, variable, 0, parameter.offset);
    lexer_.expect_close();
  }
  const Sort range = read_next_sort();
  lexer_.next();
  const Term body = read_term(range, "the body of the definition");
  lexer_.expect_close();
  symbols_.unbind(0);
  const Symbol symbol = domain_.empty() ? Symbol{} : terms_.declare(symbols_.text(name), domain_, range);
  symbols_.declare(name, {body, symbol, Role::Defined, !domain_.empty()}, offset);
}

void ScriptReader::declare_sort() {
  const auto [name, offset] = read_new_name();
  SortSymbol symbol;
  if (lexer_.next() != Token::Close) {
    if (lexer_.natural() >= kNone) lexer_.fail("the arity is too large");
    symbol.arity = static_cast<std::uint32_t>(lexer_.natural());
    lexer_.expect_close();
  }
  symbol.declaration = terms_.new_declaration();
  if (symbol.arity == 0) {
    symbol.body = terms_.make_sort({SortKind::Declared, std::string(symbols_.text(name)), symbol.declaration, {}});
  }
  symbols_.declare_sort(name, std::move(symbol), offset);
}

void ScriptReader::define_sort() {
  const auto [name, offset] = read_new_name();
  SortSymbol symbol;
  lexer_.expect(Token::Open, "a list of parameters");
  for (; lexer_.next() != Token::Close; ++symbol.arity) {
    // A parameter is a sort of its own, which no declaration can name.
    const Sort parameter =
        terms_.make_sort({SortKind::Declared, std::string(lexer_.name()), terms_.new_declaration(), {}});
    symbol.parameters.push_back(parameter);
    symbols_.bind_sort(symbols_.intern(lexer_.name()), parameter, 0, lexer_.offset());
  }
  symbol.body = read_next_sort();
  lexer_.expect_close();
  symbols_.unbind(0);
  symbols_.declare_sort(name, std::move(symbol), offset);
}

void ScriptReader::undo_command() {
  symbols_.unbind(0);
  symbols_.undo(command_start_);
}

void ScriptReader::make_command_global() {
  if (symbols_.make_global(command_start_)) terms_.pin();
}

void ScriptReader::push() {
  scopes_.push_back(symbols_.mark());
  term_reader_.push();
}

void ScriptReader::pop() {
  symbols_.undo(scopes_.back());
  scopes_.pop_back();
  term_reader_.pop();
  begin_command();
}

}  // namespace probant::input
