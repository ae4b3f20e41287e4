// A clause has n^k instances for k variables, so it pays to split it (Claessen and Sörensson, in Paradox): the literals
// with some variable go into one clause and the rest into another, joined by a new predicate on what they share.
// Before that, as there, a ground subterm gets a constant of its own, which saves the variables of its arguments.
#include "solver/finite/relational.hpp"

#include <algorithm>
#include <iterator>
#include <map>
#include <set>
#include <utility>

namespace probant::finite {

namespace {

using VariableSet = std::set<std::uint32_t>;

constexpr std::size_t kMaxVariablesUnsplit = 3;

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
VariableSet smallest_neighbourhood(const Clause& clause, Watch watch) {
  std::vector<VariableSet> neighbours(clause.variables.size());
  for (const Literal& literal : clause.literals) {
    VariableSet own;
    note_variables(clause, literal, own);
    for (const std::uint32_t variable : own) {
      watch.note(own.size());
      neighbours[variable].insert(own.begin(), own.end());
    }
  }
  std::erase_if(neighbours, [](const VariableSet& own) { return own.empty(); });
  if (neighbours.size() <= kMaxVariablesUnsplit) return {};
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

class GroundNames {
 public:
  GroundNames(Theory& theory, std::vector<Clause>& open) : theory_(theory), open_(open) {}

  /// The literals of subterms come before those that use their values, so one pass names terms of any depth.
  Clause apply(Clause clause) {
    if (std::ranges::count(clause.variables, kNoValue, &Variable::fixed) <= std::ptrdiff_t{kMaxVariablesUnsplit})
      return clause;
    std::vector<std::uint32_t> constants(clause.variables.size(), kAbsent);  // whose values the variables hold
    for (Literal& literal : clause.literals) {
      replace(literal.left, constants);
      replace(literal.right, constants);
      if (is_constant(clause, literal)) constants[literal.result] = literal.left.function;
    }
    std::vector<std::uint32_t> uses(clause.variables.size());
    for (const Literal& literal : clause.literals) for_variables(literal, [&](std::uint32_t own) { ++uses[own]; });
    std::erase_if(clause.literals,
                  [&](const Literal& own) { return is_constant(clause, own) && uses[own.result] == 1; });
    return compacted(std::move(clause));
  }

 private:
  static bool is_constant(const Clause& clause, const Literal& literal) {
    return literal.kind == Literal::Kind::Unequal && literal.left.args.empty() &&
           clause.variables[literal.result].fixed == kNoValue;
  }

  void replace(Application& cell, const std::vector<std::uint32_t>& constants) {
    std::vector<std::uint32_t> term = {cell.function};
    for (const std::uint32_t arg : cell.args) term.push_back(constants[arg]);
    if (cell.args.empty() || std::ranges::count(term, kAbsent) > 0) return;
    const auto [entry, is_new] = names_.try_emplace(term, theory_.functions.size());
    if (is_new) define(term, entry->second);
    cell = {entry->second, {}};
  }

  void define(const std::vector<std::uint32_t>& term, std::uint32_t name) {
    theory_.functions.push_back({{}, {}, theory_.functions[term[0]].range});
    Clause definition;
    Application cell{term[0], {}};
    for (std::uint32_t i = 0; i + 1 < term.size(); ++i) {
      definition.variables.push_back({theory_.functions[term[i + 1]].range});
      definition.literals.push_back({Literal::Kind::Unequal, {term[i + 1], {}}, i});
      cell.args.push_back(i);
    }
    definition.literals.push_back({Literal::Kind::Same, cell, kAbsent, {name, {}}});
    add_without_same(std::move(definition), theory_, open_);
  }

  Theory& theory_;
  std::vector<Clause>& open_;
  std::map<std::vector<std::uint32_t>, std::uint32_t> names_;  // by the function and its arguments' constants
};

}  // namespace

Theory relational_form(const Theory& theory, const Structure& structure, const Settings& settings, Watch watch) {
  Theory result{theory.sorts, theory.functions, theory.visible, {}};
  std::vector<Clause> open;
  GroundNames names(result, open);
  for (std::size_t i = 0; i < theory.clauses.size(); ++i) {
    if (settings.injections && structure.is_cancellation[i]) continue;
    add_without_same(settings.split ? names.apply(theory.clauses[i]) : theory.clauses[i], result, open);
    while (!open.empty()) {
      Clause clause = std::move(open.back());
      open.pop_back();
      watch.note(clause.literals.size());
      const VariableSet inner = settings.split ? smallest_neighbourhood(clause, watch) : VariableSet();
      inner.empty() ? result.clauses.push_back(std::move(clause)) : split_clause(clause, inner, result, open);
    }
  }
  return result;
}

}  // namespace probant::finite
