#include "solver/input/sort_reader.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "solver/input/error.hpp"
#include "solver/input/operators.hpp"
#include "solver/terms/binders.hpp"
#include "solver/theories/strings/semantics.hpp"

namespace probant::input {

namespace {

/// A sort symbol that waits for its arguments.
struct Frame {
  Name name;
  SortSymbol symbol;
  std::size_t offset;
  std::vector<Sort> arguments;
};

Sort language_sort(const SortApplication& app) {
  if (app.terms.kind(app.arguments[0]) != SortKind::String) throw SyntaxError("'RegEx' takes the sort String");
  return strings::language_sort(app.terms);
}

/// z3's name, which Boogie's prelude has.
constexpr TheorySort kRegEx{"RegEx", SortKind::RegLan, language_sort, 1};

Frame read_sort_name(const Lexer& lexer, Symbols& symbols, TermTable& terms) {
  if (lexer.token() != Token::Symbol) lexer.expected("a sort");
  const std::string_view text = lexer.name();
  const Name name = symbols.intern(text);
  if (symbols[name].sort != kNone) return {name, symbols.sort_symbol(name), lexer.offset(), {}};
  if (symbols.lasting_parameters.contains(text)) {
    return {name, {SortKind::Parameter, 0, 0, sort_parameter(terms, text), {}}, lexer.offset(), {}};
  }
  const SortSymbol* hidden = symbols.theory_sort(without_at_signs(text));
  const std::string_view plain = without_at_signs(text);
  if (hidden != nullptr) return {symbols.intern(plain), *hidden, lexer.offset(), {}};
  if (plain != kRegEx.name || !symbols.reads_dialects) lexer.fail(describe_unknown("sort", text));
  return {symbols.intern(plain), {kRegEx.kind, kRegEx.arity, 0, {}, {}, &kRegEx}, lexer.offset(), {}};
}

/// The rest of `(_ symbol index ...)`, from the `_`.
Sort read_indexed_sort(Lexer& lexer, TermTable& terms) {
  lexer.next();
  const std::string_view name = lexer.name();
  const auto row = std::ranges::find(theory_sorts(), name, &TheorySort::name);
  if (row == theory_sorts().end() || row->indices == 0) lexer.fail(describe_unknown("indexed sort", name));
  std::vector<Rational> indices;
  while (indices.size() < row->indices) {
    lexer.expect(Token::Numeral, row->index_role);
    indices.push_back(Rational::parse(lexer.text()));
  }
  Sort sort{};
  try {
    sort = row->build({terms, {}, indices});
  } catch (const SyntaxError& error) {
    lexer.fail(error.what());
  }
  lexer.expect_close();
  return sort;
}

Sort instantiate(Frame frame, const Symbols& symbols, TermTable& terms) {
  const SortSymbol& symbol = frame.symbol;
  // An array with several indices is an array of arrays.
  for (std::vector<Sort>& parts = frame.arguments; symbol.kind == SortKind::Array && parts.size() > 2;
       parts.pop_back()) {
    parts[parts.size() - 2] = array_sort(terms, parts[parts.size() - 2], parts.back());
  }
  if (frame.arguments.size() != symbol.arity) {
    throw SyntaxError("the sort " + cite(symbols.text(frame.name)) + " has arity " + std::to_string(symbol.arity) +
                          ", not " + std::to_string(frame.arguments.size()),
                      frame.offset);
  }
  if (symbol.kind == SortKind::Parameter && symbols.in_sort_definition) {
    throw SyntaxError("the parameter " + cite(symbols.text(frame.name)) + " cannot be used to define a sort",
                      frame.offset);
  }
  if (symbol.theory != nullptr) return symbol.theory->build({terms, frame.arguments, {}});
  if (symbol.body) return substitute_sorts(terms, *symbol.body, symbol.parameters, frame.arguments);
  return terms.make_sort(
      {symbol.kind, std::string(symbols.text(frame.name)), symbol.declaration, std::move(frame.arguments)});
}

}  // namespace

void read_sort_parameters(Lexer& lexer, Symbols& symbols, TermTable& terms) {
  const std::size_t group = symbols.bindings();
  lexer.expect(Token::Open, "a list of parameters");
  while (lexer.next() != Token::Close || symbols.bindings() == group) {
    symbols.bind_sort(symbols.intern(lexer.name()), sort_parameter(terms, lexer.name()), group, lexer.offset());
  }
}

Sort read_sort(Lexer& lexer, Symbols& symbols, TermTable& terms) {
  std::vector<Frame> frames;
  for (;; lexer.next()) {
    Sort sort{};
    if (lexer.token() == Token::Open) {
      lexer.next();
      if (lexer.text() != "_") {
        frames.push_back(read_sort_name(lexer, symbols, terms));
        continue;
      }
      sort = read_indexed_sort(lexer, terms);
    } else if (lexer.token() == Token::Close && !frames.empty()) {
      sort = instantiate(std::move(frames.back()), symbols, terms);
      frames.pop_back();
    } else {
      Frame bare = read_sort_name(lexer, symbols, terms);
      if (bare.symbol.kind == SortKind::Datatype && bare.symbol.declaration >= symbols.first_bare_datatype) {
        bare.arguments = symbols.bare_parameters;
      }
      sort = instantiate(std::move(bare), symbols, terms);
    }
    if (frames.empty()) return sort;
    frames.back().arguments.push_back(sort);
  }
}

}  // namespace probant::input
