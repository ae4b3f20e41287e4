#include "solver/finite/flatten.hpp"

#include <algorithm>
#include <utility>

#include "solver/terms/walk.hpp"

namespace probant::finite {

Flattener::Flattener(TermTable& terms, Theory& theory) : terms_(terms), theory_(theory) {
  variables_.push();
  sort_number(Sort::Bool);
}

std::uint32_t Flattener::sort_number(Sort sort) {
  const auto [entry, is_new] = sorts_.try_emplace(sort, theory_.sorts.size());
  if (!is_new) return entry->second;
  Carrier carrier{sort, {}};
  if (sort == Sort::Bool) carrier.values = {kFalse, kTrue};
  if (terms_.kind(sort) == SortKind::Datatype) {
    for (const Symbol constructor : terms_.constructors(sort)) {
      carrier.values.push_back(terms_.make(Op::Construct, sort, {}, static_cast<std::uint32_t>(constructor)));
    }
  }
  theory_.sorts.push_back(std::move(carrier));
  return entry->second;
}

std::uint32_t Flattener::function_number(Symbol symbol) {
  const auto [entry, is_new] = functions_.try_emplace(symbol, theory_.functions.size());
  if (!is_new) return entry->second;
  Function function{symbol, {}, 0};
  for (const Sort sort : terms_.info(symbol).domain) function.domain.push_back(sort_number(sort));
  function.range = sort_number(terms_.info(symbol).range);
  theory_.functions.push_back(std::move(function));
  return entry->second;
}

std::uint32_t Flattener::new_variable(std::uint32_t sort, Value fixed) {
  parents_.push_back(clause_.variables.size());
  clause_.variables.push_back({sort, fixed});
  return parents_.back();
}

std::uint32_t Flattener::known_variable(Term term) const {
  return term == kFalse ? 0 : term == kTrue ? 1 : variables_[term];
}

/// A call gets a new variable, and the literal that it has another value.
std::uint32_t Flattener::variable_of(Term root) {
  const auto done = [&](Term term) { return known_variable(term) != kAbsent; };
  walk_up(terms_, root, stack_, done, [&](Term term) {
    const std::uint32_t sort = sort_number(terms_.sort(term));
    const std::vector<Term>& values = theory_.sorts[sort].values;
    const auto place = std::ranges::find(values, term);
    const std::uint32_t variable = new_variable(sort, place == values.end() ? kNoValue : place - values.begin());
    variables_.set(term, variable);
    if (terms_.op(term) != Op::Call) return;
    Application call{function_number(terms_.symbol(term)), {}};
    for (const Term arg : terms_.args(term)) call.args.push_back(known_variable(arg));
    clause_.literals.push_back({Literal::Kind::Unequal, std::move(call), variable});
  });
  return known_variable(root);
}

Application Flattener::application_of(Term call) {
  Application application{function_number(terms_.symbol(call)), {}};
  for (const Term arg : terms_.args(call)) application.args.push_back(variable_of(arg));
  return application;
}

std::uint32_t Flattener::representative(std::uint32_t variable) {
  while (parents_[variable] != variable) variable = parents_[variable] = parents_[parents_[variable]];
  return variable;
}

/// Returns false if they are different values.
bool Flattener::unify(std::uint32_t first, std::uint32_t second) {
  first = representative(first);
  second = representative(second);
  if (clause_.variables[first].fixed != kNoValue) std::swap(first, second);
  if (clause_.variables[first].fixed != kNoValue) {
    return clause_.variables[first].fixed == clause_.variables[second].fixed;
  }
  parents_[first] = second;
  return true;
}

/// Returns false if the literal is true. Of a positive equality it only takes the subterms of the sides.
bool Flattener::add_literal(Term literal) {
  const std::uint32_t falsifying = literal.negated() ? 1 : 0;
  const std::span<const Term> args = terms_.args(literal);
  if (terms_.op(literal) == Op::Variable) return unify(variable_of(literal.positive()), falsifying);
  if (terms_.op(literal) == Op::Call) {
    Application call = application_of(literal);
    clause_.literals.push_back({Literal::Kind::Unequal, std::move(call), falsifying});
    return true;
  }
  if (literal.negated()) {
    const std::uint32_t left = variable_of(args[0]);
    return unify(left, variable_of(args[1]));
  }
  for (const Term side : args) {
    for (const Term arg : terms_.args(side)) variable_of(arg);
  }
  return args[0] != args[1];
}

/// A side stays in the literal, which saves a variable, unless the clause has one for it already. A constant gets one
/// if the other side stays, as that takes a single look-up.
void Flattener::add_equality(Term left, Term right) {
  const auto stays = [&](Term side) { return terms_.op(side) == Op::Call && variables_[side] == kAbsent; };
  if (!stays(left) || (stays(right) && terms_.args(left).empty())) std::swap(left, right);
  Literal literal{Literal::Kind::Identical};
  if (!stays(left)) {
    literal.other = variable_of(left);
    literal.result = variable_of(right);
  } else if (stays(right) && !terms_.args(right).empty()) {
    literal = {Literal::Kind::Same, application_of(left), kAbsent, application_of(right)};
  } else {
    literal = {Literal::Kind::Equal, application_of(left), variable_of(right)};
  }
  clause_.literals.push_back(std::move(literal));
}

void Flattener::add_clause(Terms literals) {
  clause_ = {};
  parents_.clear();
  variables_.clear_scope();
  new_variable(kBoolean, 0);
  new_variable(kBoolean, 1);
  for (const Term literal : literals) {
    if (!add_literal(literal)) return;
  }
  for (const Term literal : literals) {
    if (terms_.op(literal) != Op::Equal || literal.negated()) continue;
    add_equality(terms_.arg(literal, 0), terms_.arg(literal, 1));
  }
  finish_clause();
}

/// Keeps one variable of each class that is used, and each literal once.
void Flattener::finish_clause() {
  Clause result;
  std::vector<std::uint32_t> numbers(clause_.variables.size(), kAbsent);
  for (Literal& literal : clause_.literals) {
    for_variables(literal, [&](std::uint32_t& variable) {
      const std::uint32_t root = representative(variable);
      if (numbers[root] == kAbsent) {
        numbers[root] = result.variables.size();
        result.variables.push_back(clause_.variables[root]);
      }
      variable = numbers[root];
    });
    if (literal.kind == Literal::Kind::Identical && literal.other == literal.result) return;
    if (std::ranges::find(result.literals, literal) != result.literals.end()) continue;
    result.literals.push_back(std::move(literal));
  }
  theory_.clauses.push_back(std::move(result));
}

}  // namespace probant::finite
