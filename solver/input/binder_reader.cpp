// The part of the term reader for quantifiers, `par` and polymorphic functions.
#include "solver/input/error.hpp"
#include "solver/input/operators.hpp"
#include "solver/input/sort_reader.hpp"
#include "solver/input/term_reader.hpp"
#include "solver/terms/print.hpp"

namespace probant::input {

/// From the word `forall`, `exists`, `lambda` or `par` to the first token of the body.
Term TermReader::start_binder(Frame frame, Kind kind) {
  frame.kind = kind;
  frame.bindings = symbols_.bindings();
  frame.patterns = patterns_.size();
  frames_.push_back(frame);
  if (kind == Kind::Par) {
    if (!frame.top || !is_formula_) lexer_.fail("'par' must be at the top of an assertion");
    read_sort_parameters(lexer_, symbols_, terms_);
  } else {
    attributes_.emplace_back();
    lexer_.expect(Token::Open, "a list of variables");
    while (lexer_.next() != Token::Close || values_.size() == frame.base) {
      if (lexer_.token() != Token::Open) lexer_.expected("a variable with its sort");
      lexer_.next();
      const PendingName name{symbols_.intern(lexer_.name()), lexer_.offset()};
      lexer_.next();
      // No other variable in scope has the number of this binding.
      const auto number = static_cast<std::uint32_t>(symbols_.bindings());
      values_.push_back(terms_.make(Op::Variable, read_sort(lexer_, symbols_, terms_), {}, number));
      symbols_.bind(name.name, values_.back(), frame.bindings, name.offset);
      lexer_.expect_close();
    }
  }
  lexer_.next();
  return {};
}

void TermReader::close_binder(const Frame& frame) {
  values_.resize(frame.base);
  patterns_.resize(frame.patterns);
  attributes_.pop_back();
}

Term TermReader::finish_quantifier(const Frame& frame, Term body) {
  if (terms_.sort(body) != Sort::Bool) {
    throw SyntaxError("the body of a quantifier must have sort Bool, not " + print_sort(terms_, terms_.sort(body)),
                      frame.offset);
  }
  const bool exists = frame.kind == Kind::Exists;
  const auto list = [&](Terms parts) { return parts.empty() ? Term() : terms_.make(Op::Patterns, Sort::Bool, parts); };
  Annotation annotation = attributes_.back().annotation;
  annotation.patterns = list(std::span(patterns_).subspan(frame.patterns));
  annotation.excluded = list(attributes_.back().excluded);
  const Term forall = substitution_.annotated_forall(std::span(values_).subspan(frame.base), body ^ exists, annotation);
  close_binder(frame);
  return forall ^ exists;
}

Term TermReader::apply_polymorphic(const Head& head, std::span<Term> args) {
  const Function function = symbols_[head.name].function;
  const SymbolInfo& info = terms_.info(function.symbol);
  std::vector<Sort> sorts(info.domain.begin(), info.domain.end());
  if (args.size() != sorts.size()) convert_arguments(terms_, info.name, args, sorts);
  sorts.push_back(info.range);
  const std::vector<Sort> parameters = sort_parameters(terms_, Span<Sort>(sorts));
  SortMatch match(terms_, parameters);
  if (head.sort) match.bind(info.range, *head.sort);
  // An `Int` argument comes last, since it can still become `Real`.
  for (const bool integers : {false, true}) {
    for (std::size_t i = 0; i < args.size(); ++i) {
      const Sort given = terms_.sort(args[i]);
      if ((given == Sort::Int) == integers) match.bind(sorts[i], integers ? symbols_.numerals : given);
    }
  }
  for (Sort& sort : sorts) sort = match.instance(sort);
  convert_arguments(terms_, info.name, args, std::span(sorts).first(args.size()));
  if (!match.is_complete()) {
    throw SyntaxError("the sort of " + cite(info.name) + " is ambiguous: write (as " + quote_symbol(info.name) +
                      " SORT)");
  }
  const Term call = terms_.make(Op::Call, sorts.back(), args, static_cast<std::uint32_t>(function.symbol));
  if (function.role == Role::Declared) return call;
  if (!expansions_[call].valid()) {
    std::vector<Sort> values = parameters;
    for (Sort& value : values) value = match.instance(value);
    expansions_.set(
        call, substitution_.replace_parameters(substitution_.specialize(function.term, parameters, values), args));
  }
  return expansions_[call];
}

}  // namespace probant::input
