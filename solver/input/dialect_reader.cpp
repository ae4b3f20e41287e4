// The part of the term reader for the dialects of verifiers (proofs/FORMAT.md, section 15): their indexed names,
// overloaded functions, and `lambda` and `partial-order`, each of which is a new function with axioms.
#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <string>

#include "solver/input/dialect_operators.hpp"
#include "solver/input/error.hpp"
#include "solver/input/term_reader.hpp"
#include "solver/terms/composite.hpp"
#include "solver/terms/print.hpp"

namespace probant::input {

namespace {

using Variables = std::map<std::uint32_t, Term>;  // by their numbers

void add_variables(const TermTable& terms, Term root, bool with_patterns, Variables& variables) {
  std::set<Term> met;
  for (std::vector<Term> stack = {root}; !stack.empty();) {
    const Term term = stack.back().positive();
    stack.pop_back();
    terms.note_work();
    if (!terms.is_open(term) || !met.insert(term).second) continue;
    if (terms.op(term) == Op::Variable) variables.emplace(terms.data(term), term);
    stack.insert(stack.end(), terms.args(term).begin(), terms.args(term).end());
    if (!with_patterns || terms.op(term) != Op::Forall) continue;
    const Annotation annotation = terms.annotation(term);
    for (const Term list : {annotation.patterns, annotation.excluded}) {
      if (list.valid()) stack.push_back(list);
    }
  }
}

std::string lambda_name(std::uint32_t number) { return "@lambda-" + std::to_string(number); }

}  // namespace

/// The rest of `(_ name ...)`, from a name that is no theory's.
TermReader::Head TermReader::read_dialect_indexed(Name name) {
  const std::string_view text = lexer_.name();
  const std::string unknown = describe_unknown("indexed symbol", text);
  if (!symbols_.reads_dialects) lexer_.fail(unknown);
  if (text == "partial-order") return read_indices({name, 0, {}, Use::PartialOrder});
  if (is_dialect_operator(text, true)) return read_indices({name, 0, {}, Use::DialectOperator});
  if (text == "update-field" || text == "update") {
    lexer_.next();
    const Name selector = symbols_.intern(lexer_.name());
    if (symbols_[selector].function.role != Role::Selector) lexer_.expected("a selector");
    lexer_.expect_close();
    return {selector, 0, {}, Use::Update};
  }
  Lexer ahead = lexer_;
  ahead.next();
  if (symbols_[name].function.role == Role::None || ahead.text() != "0") lexer_.fail(unknown);
  lexer_.next();
  lexer_.expect_close();
  return {name, 0, {}, Use::Global};
}

Function TermReader::choose_overload(const Head& head, Terms args) const {
  const auto suits = [&](Sort wanted, Term arg) {
    return terms_.sort(arg) == wanted || (terms_.sort(arg) == Sort::Int && wanted == Sort::Real);
  };
  std::vector<Function> fitting = symbols_.functions(head.name);
  std::erase_if(fitting, [&](const Function& function) {
    const SymbolInfo& info = terms_.info(function.symbol);
    return !std::ranges::equal(info.domain, args, suits) || (head.sort && *head.sort != info.range);
  });
  if (fitting.size() == 1) return fitting[0];
  const std::string_view name = symbols_.text(head.name);
  if (fitting.empty()) throw SyntaxError("no declaration of " + cite(name) + " takes such arguments");
  throw SyntaxError(cite(name) + " has several declarations that fit: write (as " + quote_symbol(name) + " SORT)");
}

Symbol TermReader::declare_own(Name name, Span<Sort> domain, Sort range) {
  const auto is_generic = [&](Sort sort) { return terms_.is_generic(sort); };
  if (is_generic(range) || std::ranges::any_of(domain, is_generic)) {
    throw SyntaxError("a lambda or a partial order cannot have a sort parameter");
  }
  const Symbol symbol = terms_.declare(symbols_.text(name), domain, range);
  const Term constant = domain.empty() ? terms_.call(symbol, {}) : Term();
  symbols_.declare(
      name,
      {.term = constant, .symbol = symbol, .role = Role::Declared, .has_parameters = !domain.empty(), .is_own = true},
      SyntaxError::kNowhere);
  return symbol;
}

void TermReader::define_by(Symbol function, Terms variables, Term formula, Terms pattern) {
  const Term patterns = terms_.make(Op::Patterns, Sort::Bool, pattern);
  definitions_.push_back({substitution_.forall(variables, formula, {patterns}), function});
}

/// The new function takes the variables from outside that the body mentions, in their order.
Term TermReader::finish_lambda(const Frame& frame, Term body) {
  if (terms_.is_generic(body)) throw SyntaxError("a lambda cannot have a sort parameter", frame.offset);
  const std::size_t index_count = values_.size() - frame.base;
  Variables variables;
  for (const Term index : std::span(values_).subspan(frame.base)) variables.emplace(terms_.data(index), index);
  close_binder(frame);
  add_variables(terms_, body, false, variables);

  // A variable that only a pattern has gets some number in range, which at worst makes that pattern useless.
  std::vector<Term> renaming(variables.rbegin()->first + 1, kTrue);
  Variables with_patterns;
  add_variables(terms_, body, true, with_patterns);
  for (const auto& [number, variable] : with_patterns) {
    if (number < renaming.size()) renaming[number] = terms_.make(Op::Variable, terms_.sort(variable), {}, 0);
  }
  std::vector<Term> outer;
  std::vector<Sort> sorts;
  std::vector<Term> renumbered;
  for (const auto& [number, variable] : variables) {
    if (number < frame.bindings) outer.push_back(variable);
    sorts.push_back(terms_.sort(variable));
    renaming[number] = terms_.make(Op::Variable, sorts.back(), {}, static_cast<std::uint32_t>(renumbered.size()));
    renumbered.push_back(renaming[number]);
  }
  Sort array = terms_.sort(body);
  for (; sorts.size() > outer.size(); sorts.pop_back()) array = array_sort(terms_, sorts.back(), array);

  while (lambdas_ > 0 && !symbols_.declares_function(lambda_name(lambdas_))) --lambdas_;
  const Symbol function = declare_own(symbols_.intern(lambda_name(lambdas_ + 1)), sorts, array);
  ++lambdas_;
  Term cell = terms_.call(function, std::span(renumbered).first(outer.size()));
  for (const Term index : std::span(renumbered).last(index_count)) cell = make_select(terms_, cell, index);
  define_by(function, renumbered, terms_.equal(cell, substitution_.replace_parameters(body, renaming)), {cell});
  return terms_.call(function, outer);
}

/// Each index and sort has a relation of its own, which is the first of its name that is free or has that sort.
Symbol TermReader::partial_order(Term index, Sort sort) {
  std::string text = "@partial-order-" + print_term(terms_, index);
  for (; symbols_.declares_function(text); text += '+') {
    const Function& known = symbols_[symbols_.intern(text)].function;
    if (!known.is_own || known.is_overloaded) throw SyntaxError(cite(text) + " is already declared");
    if (terms_.info(known.symbol).domain[0] == sort) return known.symbol;
  }
  const Symbol order = declare_own(symbols_.intern(text), {sort, sort}, Sort::Bool);
  const auto below = [&](Term low, Term high) { return terms_.call(order, {low, high}); };
  const Term x = terms_.make(Op::Variable, sort, {}, 0);
  const Term y = terms_.make(Op::Variable, sort, {}, 1);
  const Term z = terms_.make(Op::Variable, sort, {}, 2);
  define_by(order, {x}, below(x, x), {below(x, x)});
  define_by(order, {x, y}, terms_.make_or({~below(x, y), ~below(y, x), terms_.equal(x, y)}),
            {below(x, y), below(y, x)});
  define_by(order, {x, y, z}, terms_.make_or({~below(x, y), ~below(y, z), below(x, z)}), {below(x, y), below(y, z)});
  return order;
}

Term TermReader::apply_partial_order(Terms indices, std::span<Term> args) {
  if (indices.size() != 1 || args.size() != 2) throw SyntaxError("'partial-order' takes 1 index and 2 arguments");
  const Sort sort = terms_.sort(args[0]);
  convert_arguments(terms_, "partial-order", args, {sort, sort});
  return terms_.call(partial_order(indices[0], sort), args);
}

}  // namespace probant::input
