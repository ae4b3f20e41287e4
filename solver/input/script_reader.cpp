#include "solver/input/script_reader.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>
#include <utility>

#include "solver/input/datatype_reader.hpp"
#include "solver/input/error.hpp"
#include "solver/input/operators.hpp"
#include "solver/input/sort_reader.hpp"
#include "solver/terms/too_large.hpp"

namespace probant::input {

void ScriptReader::read_declaration(CommandKind kind) {
  using enum CommandKind;
  symbols_.in_sort_definition = kind == DefineSort || kind == DeclareDatatype || kind == DeclareDatatypes;
  switch (kind) {
    case DeclareFun:
    case DeclareConst: declare_function(kind == DeclareConst); break;
    case DefineFun:
    case DefineConst: define_function(kind == DefineConst); break;
    case DefineFunRec:
    case DefineFunsRec: read_recursive_definitions(kind == DefineFunsRec); break;
    case DeclareSort: declare_sort(); break;
    case DeclareSortParameter: declare_sort_parameter(); break;
    case DefineSort: define_sort(); break;
    case DeclareDatatype:
    case DeclareDatatypes: read_datatypes(lexer_, symbols_, terms_, kind == DeclareDatatypes); break;
    default: throw std::logic_error("a command is no declaration");
  }
  symbols_.in_sort_definition = false;
}

void ScriptReader::set_logic(std::string_view name) {
  const bool reals_only = name.ends_with("LRA") || name.ends_with("NRA") || name.ends_with("RDL");
  const Sort numerals = reals_only ? Sort::Real : Sort::Int;
  // Else one text could mean two terms.
  if (numerals != symbols_.numerals && symbols_.has_declarations()) {
    lexer_.fail("set-logic changes the sort of numerals after a declaration");
  }
  symbols_.numerals = numerals;
}

Sort ScriptReader::read_sort() { return input::read_sort(lexer_, symbols_, terms_); }

Sort ScriptReader::read_next_sort() {
  lexer_.next();
  return read_sort();
}

Term ScriptReader::read_term(Sort sort, std::string_view role, bool is_formula) {
  const std::size_t offset = lexer_.offset();
  const Term term = term_reader_.read(is_formula);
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

/// If `(par` comes next, reads through its parameters and binds them.
bool ScriptReader::read_par() {
  const std::size_t start = lexer_.end_offset();
  if (lexer_.next() != Token::Open || lexer_.next() != Token::Symbol || lexer_.text() != "par") {
    lexer_.seek(start);
    return false;
  }
  read_sort_parameters(lexer_, symbols_, terms_);
  return true;
}

/// With the sorts in `domain_`.
Function ScriptReader::make_function(Name name, Sort range, Role role) {
  const auto is_generic = [&](Sort sort) { return terms_.is_generic(sort); };
  const bool polymorphic = is_generic(range) || std::ranges::any_of(domain_, is_generic);
  Function function{Term(), Symbol{}, role, polymorphic || !domain_.empty(), polymorphic};
  if (role == Role::Declared || function.has_parameters)
    function.symbol = terms_.declare(symbols_.text(name), domain_, range);
  if (role == Role::Declared && !function.has_parameters) function.term = terms_.call(function.symbol, {});
  return function;
}

void ScriptReader::declare_function(bool constant) {
  const auto [name, offset] = read_new_name();
  const bool par = read_par();
  domain_.clear();
  if (!constant) lexer_.expect(Token::Open, "a list of sorts");
  while (!constant && lexer_.next() != Token::Close) domain_.push_back(read_sort());
  const Sort range = read_next_sort();
  if (par) lexer_.expect_close();
  lexer_.expect_close();
  symbols_.unbind(0);
  symbols_.declare_or_overload(terms_, name, make_function(name, range, Role::Declared), offset);
}

/// Reads the parameters, whose sorts it leaves in `domain_`, and the sort of the result.
ScriptReader::Signature ScriptReader::read_signature(NewName name, bool constant) {
  Signature signature{name, {}, {}, Sort::Bool};
  domain_.clear();
  if (!constant) lexer_.expect(Token::Open, "a list of parameters");
  while (!constant && lexer_.next() != Token::Close) {
    if (lexer_.token() != Token::Open) lexer_.expected("a parameter with its sort");
    signature.names.push_back(read_new_name());
    const auto position = static_cast<std::uint32_t>(domain_.size());
    domain_.push_back(read_next_sort());
    signature.variables.push_back(terms_.make(Op::Variable, domain_.back(), {}, position));
    lexer_.expect_close();
  }
  signature.range = read_next_sort();
  return signature;
}

Term ScriptReader::read_body(const Signature& signature) {
  const std::size_t group = symbols_.bindings();
  for (std::size_t i = 0; i < signature.names.size(); ++i) {
    symbols_.bind(signature.names[i].name, signature.variables[i], group, signature.names[i].offset);
  }
  lexer_.next();
  const Term body = read_term(signature.range, "the body of the definition");
  symbols_.unbind(group);
  std::vector<Term> head = signature.variables;
  head.push_back(terms_.make(Op::Variable, signature.range, {}));
  const std::size_t declared = sort_parameters(terms_, head).size();
  head.push_back(body);
  if (sort_parameters(terms_, head).size() > declared) {
    throw SyntaxError("the body has a sort parameter that the function's sorts lack", signature.name.offset);
  }
  return body;
}

void ScriptReader::define_function(bool constant) {
  const NewName name = read_new_name();
  const bool par = !constant && read_par();
  const Signature signature = read_signature(name, constant);
  Function function = make_function(name.name, signature.range, Role::Defined);
  function.term = read_body(signature);
  if (par) lexer_.expect_close();
  lexer_.expect_close();
  symbols_.unbind(0);
  symbols_.declare_or_overload(terms_, name.name, function, name.offset);
}

void ScriptReader::read_recursive_definitions(bool several) try {
  std::vector<Signature> signatures;
  const auto declare = [&](NewName name) {
    signatures.push_back(read_signature(name, false));
    symbols_.declare(name.name, make_function(name.name, signatures.back().range, Role::Declared), name.offset);
  };
  bool par = false;
  if (several) {
    lexer_.expect(Token::Open, "a list of functions");
    while (lexer_.next() != Token::Close || signatures.empty()) {
      if (lexer_.token() != Token::Open) lexer_.expected("a function with its parameters");
      declare(read_new_name());
      lexer_.expect_close();
    }
    lexer_.expect(Token::Open, "a list of bodies");
  } else {
    const NewName name = read_new_name();
    par = read_par();
    declare(name);
  }
  Substitution substitution(terms_);
  for (const Signature& signature : signatures) {
    const Term body = read_body(signature);
    const Symbol function = symbols_[signature.name.name].function.symbol;
    const Term call = terms_.call(function, signature.variables);
    const Term pattern = terms_.make(Op::Patterns, Sort::Bool, {call});
    const Term equation = terms_.equal(call, body);
    const Annotation annotation{.patterns = terms_.make(Op::Patterns, Sort::Bool, {pattern}), .is_definition = true};
    const Term axiom = signature.variables.empty()
                           ? equation
                           : substitution.annotated_forall(signature.variables, equation, annotation);
    term_reader_.definitions().push_back({generalize(terms_, axiom), function});
  }
  if (several || par) lexer_.expect_close();
  lexer_.expect_close();
  symbols_.unbind(0);
} catch (const TooLarge& excess) {
  lexer_.fail(excess.what());
}

void ScriptReader::declare_sort_parameter() {
  const auto [name, offset] = read_new_name();
  lexer_.expect_close();
  symbols_.declare_sort(name, {SortKind::Parameter, 0, 0, sort_parameter(terms_, symbols_.text(name)), {}}, offset);
  symbols_.lasting_parameters.emplace(symbols_.text(name));
}

void ScriptReader::declare_sort() {
  const auto [name, offset] = read_new_name();
  SortSymbol symbol;
  if (lexer_.next() != Token::Close) {
    if (lexer_.natural() >= kNone) lexer_.fail("the arity is too large");
    symbol.arity = static_cast<std::uint32_t>(lexer_.natural());
    lexer_.expect_close();
  }
  if (symbols_[name].sort != kNone) {
    const SortSymbol& old = symbols_.sort_symbol(name);
    const bool is_repeated = old.kind == SortKind::Declared && old.declaration != 0 && old.arity == symbol.arity;
    if (is_repeated) return;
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

void ScriptReader::undo(const Mark& mark) {
  symbols_.undo(mark.symbols);
  term_reader_.path_labels().resize(mark.path_labels);
}

void ScriptReader::begin_command() {
  command_start_ = mark();
  term_reader_.definitions().clear();
}

void ScriptReader::undo_command() {
  term_reader_.definitions().clear();
  symbols_.first_bare_datatype = kNone;
  symbols_.in_sort_definition = false;
  symbols_.unbind(0);
  undo(command_start_);
}

void ScriptReader::make_command_global() {
  if (symbols_.make_global(command_start_.symbols)) terms_.pin();
}

void ScriptReader::push() {
  scopes_.push_back(mark());
  term_reader_.push();
}

void ScriptReader::pop() {
  undo(scopes_.back());
  scopes_.pop_back();
  term_reader_.pop();
  begin_command();
}

}  // namespace probant::input
