// A clause has n^k instances for k variables, so it pays to split it (Claessen and Sörensson, in Paradox): the literals
// with some variable go into one clause and the rest into another, joined by a new predicate on what they share.
#include "solver/finite/relational.hpp"

#include <algorithm>
#include <iterator>
#include <set>
#include <utility>

namespace probant::finite {

namespace {

using VariableSet = std::set<std::uint32_t>;

constexpr std::size_t kMostVariablesUnsplit = 3;

void note_variables(const Clause& clause, const Literal& literal, VariableSet& found) {
  for_variables(literal, [&](std::uint32_t variable) {
    if (clause.variables[variable].fixed == kNoValue) found.insert(variable);
  });
}

/// Drops the variables that no literal has.
Clause compacted(Clause clause) {
  std::vector<std::uint32_t> numbers(clause.variables.size(), kAbsent);
  std::vector<Variable> variables;
  for (Literal& literal : clause.literals) {
    for_variables(literal, [&](std::uint32_t& variable) {
      if (numbers[variable] == kAbsent) {
        numbers[variable] = variables.size();
        variables.push_back(clause.variables[variable]);
      }
      variable = numbers[variable];
    });
  }
  clause.variables = std::move(variables);
  return clause;
}

/// The smallest set of a variable and all that share a literal with it, or none if that is everything.
VariableSet smallest_neighbourhood(const Clause& clause) {
  std::vector<VariableSet> neighbours(clause.variables.size());
  for (const Literal& literal : clause.literals) {
    VariableSet own;
    note_variables(clause, literal, own);
    for (const std::uint32_t variable : own) neighbours[variable].insert(own.begin(), own.end());
  }
  std::erase_if(neighbours, [](const VariableSet& own) { return own.empty(); });
  if (neighbours.size() <= kMostVariablesUnsplit) return {};
  const auto smallest = std::ranges::min_element(neighbours, {}, [](const VariableSet& own) { return own.size(); });
  return smallest->size() < neighbours.size() ? *smallest : VariableSet();
}

void split_clause(const Clause& clause, const VariableSet& inner, Theory& theory, std::vector<Clause>& open) {
  Clause halves[2] = {{clause.variables, {}}, {clause.variables, {}}};
  VariableSet outer;
  for (const Literal& literal : clause.literals) {
    VariableSet own;
    note_variables(clause, literal, own);
    const bool is_inner = std::ranges::includes(inner, own);
    halves[is_inner ? 0 : 1].literals.push_back(literal);
    if (!is_inner) outer.merge(own);
  }
  Application link{static_cast<std::uint32_t>(theory.functions.size()), {}};
  std::ranges::set_intersection(inner, outer, std::back_inserter(link.args));
  Function& predicate = theory.functions.emplace_back(Function{{}, {}, kBoolean});
  for (const std::uint32_t variable : link.args) predicate.domain.push_back(clause.variables[variable].sort);
  for (const Value sign : {0, 1}) {
    Clause& half = halves[sign];
    half.literals.push_back({Literal::Kind::Unequal, link, static_cast<std::uint32_t>(half.variables.size())});
    half.variables.push_back({kBoolean, sign});
    open.push_back(compacted(std::move(half)));
  }
}

/// `f(x) = g(y)` becomes `f(x) != z or g(y) = z`. As the only such literal it is also added the other way round, so
/// that either side propagates to the other.
void add_without_same(Clause clause, const Theory& theory, std::vector<Clause>& open) {
  std::vector<std::size_t> equations;
  for (std::size_t i = 0, count = clause.literals.size(); i < count; ++i) {
    if (clause.literals[i].kind != Literal::Kind::Same) continue;
    const Literal same = clause.literals[i];
    const auto value = static_cast<std::uint32_t>(clause.variables.size());
    clause.variables.push_back({theory.functions[same.left.function].range});
    clause.literals[i] = {Literal::Kind::Unequal, same.left, value};
    clause.literals.push_back({Literal::Kind::Equal, same.right, value});
    equations.push_back(i);
  }
  open.push_back(clause);
  if (equations.size() != 1) return;
  std::swap(clause.literals[equations[0]].left, clause.literals.back().left);
  open.push_back(std::move(clause));
}

}  // namespace

Theory relational_form(const Theory& theory, const Structure& structure, const Settings& settings) {
  Theory result{theory.sorts, theory.functions, theory.visible, {}};
  std::vector<Clause> open;
  for (std::size_t i = 0; i < theory.clauses.size(); ++i) {
    if (!settings.injections || !structure.is_cancellation[i]) add_without_same(theory.clauses[i], theory, open);
    while (!open.empty()) {
      Clause clause = std::move(open.back());
      open.pop_back();
      const VariableSet inner = settings.split ? smallest_neighbourhood(clause) : VariableSet();
      inner.empty() ? result.clauses.push_back(std::move(clause)) : split_clause(clause, inner, result, open);
    }
  }
  return result;
}

}  // namespace probant::finite
