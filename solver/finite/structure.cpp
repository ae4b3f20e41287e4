// The order of the symbols is Audemard's (thesis, section 5.2): a function whose results are arguments of another comes
// before it, since knowing the inner one tells more about the outer than the other way round.
#include "solver/finite/structure.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <tuple>

namespace probant::finite {

namespace {

using Variables = std::vector<std::uint32_t>;

bool is_among(const Variables& variables, std::uint32_t variable) {
  return std::ranges::find(variables, variable) != variables.end();
}

/// Whether they differ, and each ranges over its whole sort.
bool are_general(const Clause& clause, const Variables& variables) {
  return std::set(variables.begin(), variables.end()).size() == variables.size() &&
         std::ranges::all_of(variables, [&](std::uint32_t v) { return clause.variables[v].fixed == kNoValue; });
}

Variables joined(Variables variables, const Variables& more) {
  variables.insert(variables.end(), more.begin(), more.end());
  return variables;
}

/// A clause that was one equation: its subterms' literals, and then the equation.
bool has_form(const Clause& clause, std::size_t subterms, Literal::Kind last) {
  return clause.literals.size() == subterms + 1 && clause.literals.back().kind == last &&
         std::all_of(clause.literals.begin(), clause.literals.end() - 1,
                     [](const Literal& literal) { return literal.kind == Literal::Kind::Unequal; });
}

/// The position of x in `f(.. x ..) != f(.. y ..) or x = y`.
std::uint32_t cancelled_position(const Clause& clause) {
  if (!has_form(clause, 2, Literal::Kind::Identical)) return kAbsent;
  const Literal& first = clause.literals[0];
  const Literal& second = clause.literals[1];
  if (first.left.function != second.left.function || first.result != second.result) return kAbsent;
  const std::set equated = {clause.literals[2].other, clause.literals[2].result};
  for (std::uint32_t position = 0; position < first.left.args.size(); ++position) {
    Variables changed = first.left.args;
    changed[position] = second.left.args[position];
    if (changed == second.left.args && equated == std::set{first.left.args[position], changed[position]} &&
        are_general(clause, joined(first.left.args, {changed[position], first.result}))) {
      return position;
    }
  }
  return kAbsent;
}

/// In `g(f(x, y), y) = x` the inner function can be undone, so it is injective in x. The outer one takes every value as
/// one argument varies, so within one finite sort it is injective too.
void note_inverses(const Clause& clause, std::vector<Traits>& traits) {
  if (!has_form(clause, 1, Literal::Kind::Equal)) return;
  const Literal& inner = clause.literals[0];
  const Literal& outer = clause.literals[1];
  const Variables known = joined(inner.left.args, {inner.result});
  if (!are_general(clause, known) || !is_among(inner.left.args, outer.result)) return;
  const auto is_other = [&](std::uint32_t arg) { return arg != outer.result && is_among(known, arg); };
  if (!std::ranges::all_of(outer.left.args, is_other)) return;
  const auto position = [](const Variables& args, std::uint32_t v) {
    return std::ranges::find(args, v) - args.begin();
  };
  traits[inner.left.function].injective.push_back(position(inner.left.args, outer.result));
  if (is_among(outer.left.args, inner.result) && are_general(clause, outer.left.args) &&
      clause.variables[inner.result].sort == clause.variables[outer.result].sort) {
    traits[outer.left.function].injective.push_back(position(outer.left.args, inner.result));
  }
}

bool is_associativity(const Clause& clause) {
  if (!has_form(clause, 2, Literal::Kind::Same) || clause.literals[2].left.args.size() != 2) return false;
  const Literal& equation = clause.literals[2];
  const std::uint32_t function = equation.left.function;
  for (const int first : {0, 1}) {
    const Literal& xy = clause.literals[first];
    const Literal& yz = clause.literals[1 - first];
    if (xy.left.function != function || yz.left.function != function || xy.left.args[1] != yz.left.args[0]) continue;
    const Application one{function, {xy.result, yz.left.args[1]}};
    const Application other{function, {xy.left.args[0], yz.result}};
    if (are_general(clause, joined(xy.left.args, {yz.left.args[1], xy.result, yz.result})) &&
        ((equation.left == one && equation.right == other) || (equation.left == other && equation.right == one))) {
      return true;
    }
  }
  return false;
}

/// An associative function with an identity and inverses on one side is a group's.
void note_groups(const Theory& theory, std::vector<Traits>& traits) {
  using Law = std::array<std::uint32_t, 3>;  // the function, the constant and the side
  std::set<Law> identities;
  std::set<Law> inverses;
  for (const Clause& clause : theory.clauses) {
    if (is_associativity(clause)) traits[clause.literals[2].left.function].associative = true;
    if (!has_form(clause, 1, Literal::Kind::Equal) && !has_form(clause, 2, Literal::Kind::Equal)) continue;
    const Literal& equation = clause.literals.back();
    const Literal& constant = clause.literals[clause.literals.size() - 2];
    const Literal& inverse = clause.literals[0];
    if (equation.left.args.size() != 2 || !constant.left.args.empty()) continue;
    for (const std::uint32_t side : {0, 1}) {
      const Law law = {equation.left.function, constant.left.function, side};
      const std::uint32_t near = equation.left.args[side];
      const std::uint32_t x = equation.left.args[1 - side];
      if (clause.literals.size() == 2) {
        if (near == constant.result && equation.result == x && are_general(clause, {near, x})) identities.insert(law);
      } else if (inverse.left.args == Variables{x} && near == inverse.result && equation.result == constant.result &&
                 are_general(clause, {near, x, constant.result})) {
        inverses.insert(law);
      }
    }
  }
  for (const Law& law : identities) {
    Traits& own = traits[law[0]];
    if (!own.associative || !inverses.contains(law)) continue;
    own.group = true;
    own.injective = {0, 1};
  }
}

void note_witnesses(const Theory& theory, std::vector<Traits>& traits) {
  for (std::size_t i = 0; i < traits.size(); ++i) traits[i].witness = theory.functions[i].domain.empty();
  for (const Clause& clause : theory.clauses) {
    const auto is_disequation = [&](const Literal& literal) {
      return literal.kind == Literal::Kind::Unequal && theory.functions[literal.left.function].range != kBoolean;
    };
    if (std::ranges::all_of(clause.literals, is_disequation)) continue;
    for (const Literal& literal : clause.literals) {
      if (literal.left.function != kAbsent) traits[literal.left.function].witness = false;
    }
  }
}

/// For each function, how often its result is an argument of each other one. Constants are left out.
std::vector<std::map<std::uint32_t, std::uint32_t>> dependency_graph(const Theory& theory, Watch watch) {
  std::vector<std::map<std::uint32_t, std::uint32_t>> edges(theory.functions.size());
  for (const Clause& clause : theory.clauses) {
    watch.note(clause.literals.size());
    for (const Literal& inner : clause.literals) {
      if (inner.kind != Literal::Kind::Unequal || inner.left.args.empty()) continue;
      for (const Literal& literal : clause.literals) {
        for (const Application* outer : {&literal.left, &literal.right}) {
          if (outer->function == inner.left.function || !is_among(outer->args, inner.result)) continue;
          ++edges[inner.left.function][outer->function];
        }
      }
    }
  }
  return edges;
}

/// Constants, then the functions that depend on no other, then those that depend most on what is ordered, and last
/// those on which nothing depends. Ties go to the smaller arity, and then to a bijection.
void rank_symbols(const Theory& theory, std::vector<Traits>& traits, Watch watch) {
  const auto edges = dependency_graph(theory, watch);
  std::vector<bool> depends(traits.size());
  for (const auto& targets : edges) {
    for (const auto& edge : targets) depends[edge.first] = true;
  }
  std::vector<std::int64_t> support(traits.size());
  const auto key = [&](std::uint32_t f) {
    const std::size_t arity = theory.functions[f].domain.size();
    const int stage = arity == 0 ? 0 : edges[f].empty() ? 3 : depends[f] ? 2 : 1;
    return std::tuple(stage, -support[f], arity, traits[f].injective.empty(), f);
  };
  std::set<decltype(key(0))> waiting;
  for (std::uint32_t function = 0; function < traits.size(); ++function) waiting.insert(key(function));
  for (std::uint32_t rank = 0; !waiting.empty(); ++rank) {
    const std::uint32_t function = std::get<4>(waiting.extract(waiting.begin()).value());
    traits[function].rank = rank;
    for (const auto& [target, weight] : edges[function]) {
      if (waiting.erase(key(target)) == 0) continue;
      support[target] += weight;
      waiting.insert(key(target));
    }
  }
}

}  // namespace

Structure::Structure(const Theory& theory, Watch watch) : traits(theory.functions.size()) {
  for (const Clause& clause : theory.clauses) {
    watch.note();
    const std::uint32_t position = cancelled_position(clause);
    is_cancellation.push_back(position != kAbsent);
    if (position != kAbsent) traits[clause.literals[0].left.function].injective.push_back(position);
    note_inverses(clause, traits);
  }
  note_groups(theory, traits);
  for (Traits& own : traits) {
    std::ranges::sort(own.injective);
    own.injective.erase(std::unique(own.injective.begin(), own.injective.end()), own.injective.end());
  }
  note_witnesses(theory, traits);
  rank_symbols(theory, traits, watch);
}

}  // namespace probant::finite
