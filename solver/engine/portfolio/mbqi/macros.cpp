#include "solver/engine/portfolio/mbqi/macros.hpp"

#include <algorithm>

#include "solver/engine/portfolio/mbqi/cases.hpp"
#include "solver/terms/replacement.hpp"

namespace probant::mbqi {

namespace {

constexpr int kMaxRoundsOfHints = 8;

using Graph = std::map<Symbol, std::vector<Symbol>>;

/// The nodes from `root` that are not yet `met`, each after those that it leads to.
void search_from(const Graph& graph, Symbol root, std::set<Symbol>& met, std::vector<Symbol>& finished) {
  if (!met.insert(root).second) return;
  for (std::vector<std::pair<Symbol, std::size_t>> path{{root, 0}}; !path.empty();) {
    auto& [node, next] = path.back();
    const std::vector<Symbol>& targets = graph.at(node);
    if (next == targets.size()) {
      finished.push_back(node);
      path.pop_back();
    } else if (const Symbol target = targets[next++]; met.insert(target).second) {
      path.emplace_back(target, 0);
    }
  }
}

/// The strongly connected components by Kosaraju's method, each after those that it leads to.
std::vector<std::vector<Symbol>> components(const Graph& graph) {
  Graph reversed;
  for (const auto& [node, targets] : graph) {
    reversed[node];
    for (const Symbol target : targets) reversed[target].push_back(node);
  }
  std::set<Symbol> met;
  std::vector<Symbol> finished;
  for (const auto& [node, targets] : graph) search_from(reversed, node, met, finished);
  met.clear();
  std::vector<std::vector<Symbol>> found;
  for (auto node = finished.rbegin(); node != finished.rend(); ++node) {
    if (!met.contains(*node)) search_from(graph, *node, met, found.emplace_back());
  }
  return found;
}

}  // namespace

Macros::Macros(TermTable& terms, LinearForms& forms, IndexSets& sets, Prover* prover, Terms formulas, Terms quantifiers)
    : terms_(terms) {
  find_equations(formulas);
  sort();
  prove_cycles(prover);
  for (const auto& [symbol, defined] : defined_) equations_.insert(defined.equation);
  gather_hints(forms, sets, {quantifiers.begin(), quantifiers.end()});
  share_hints_of_arrays(formulas);
  for (bool has_dropped = true; has_dropped;) {
    sort();
    has_dropped = false;
    for (const std::vector<Symbol>& component : order_) {
      if (is_cycle(component)) has_dropped = break_cycle(component) || has_dropped;
    }
  }
}

/// A quantifier in the fragment needs none, until one of its functions is no longer made of steps.
void Macros::gather_hints(LinearForms& forms, IndexSets& sets, std::vector<Term> quantifiers) {
  const auto is_given_by_term = [&](Term part) {
    return terms_.op(part) == Op::Call &&
           (defined_.contains(terms_.symbol(part)) || hints_.contains(terms_.symbol(part)));
  };
  const auto take = [&](Term forall) {
    const IndexSets::Shape& shape = sets.shape_of(forall);
    if (is_equation(forall) || !shape.has_functions) return true;
    if (shape.is_in_fragment && std::ranges::none_of(subterms(terms_, {shape.body}), is_given_by_term)) return false;
    for (const Hint& hint : find_hints(terms_, forms, shape)) {
      if (!defined_.contains(hint.symbol)) hints_[hint.symbol].push_back(hint);
    }
    return true;
  };
  for (int round = 0; round < kMaxRoundsOfHints && std::erase_if(quantifiers, take) > 0;) ++round;
}

/// Drops the hints of one symbol that mention the component, if possible of one that has others. Returns whether it
/// has.
bool Macros::break_cycle(const std::vector<Symbol>& component) {
  const auto closes_cycle = [&](const Hint& hint) {
    return std::ranges::any_of(subterms(terms_, {hint.guard, hint.value}), [&](Term part) {
      return terms_.op(part) == Op::Call && std::ranges::count(component, terms_.symbol(part)) > 0;
    });
  };
  const auto merit = [&](Symbol symbol) {
    return !hints_.contains(symbol) ? 0 : std::ranges::all_of(hints_.at(symbol), closes_cycle) ? 1 : 2;
  };
  const Symbol chosen = *std::ranges::max_element(component, {}, merit);
  if (!hints_.contains(chosen)) return false;
  std::erase_if(hints_[chosen], closes_cycle);
  if (hints_[chosen].empty()) hints_.erase(chosen);
  return true;
}

void Macros::find_equations(Terms formulas) {
  std::set<Term> met;
  std::vector<Term> others;
  for (std::vector<Term> stack(formulas.rbegin(), formulas.rend()); !stack.empty();) {
    const Term formula = stack.back();
    stack.pop_back();
    if (!terms_.has_quantifier(formula) || !met.insert(formula).second) continue;
    if (formula.negated() && terms_.op(formula) == Op::Or) {
      for (const Term arg : terms_.args(formula)) stack.push_back(~arg);
    } else if (const std::optional<TermDefinition> definition = as_definition(terms_, formula)) {
      defined_.try_emplace(terms_.symbol(definition->head), Defined{*definition, formula});
    } else {
      others.push_back(formula);
    }
  }
  for (const Term formula : others) {
    const std::optional<Cases> cases = as_cases(terms_, formula);
    if (cases)
      defined_.try_emplace(terms_.symbol(cases->definition.head),
                           Defined{cases->definition, formula, cases->otherwise});
  }
  // Cases that do not recur make better hints, as those give way to other axioms.
  sort();
  for (const std::vector<Symbol>& component : order_) {
    if (!is_cycle(component) && defined_.at(component[0]).otherwise.valid()) defined_.erase(component[0]);
  }
}

/// Arrays that are equal but for some stores must agree on all the other cells.
void Macros::share_hints_of_arrays(Terms formulas) {
  const auto is_array = [&](const auto& entry) { return terms_.info(entry.first).domain.empty(); };
  if (std::ranges::none_of(hints_, is_array)) return;
  Graph links;
  const auto base_of = [&](Term array) {
    while (terms_.op(array) == Op::Store) array = terms_.arg(array, 0);
    return array;
  };
  for (const Term part : subterms(terms_, formulas)) {
    if (terms_.op(part) != Op::Equal || terms_.kind(terms_.sort(terms_.arg(part, 0))) != SortKind::Array) continue;
    const Term left = base_of(terms_.arg(part, 0));
    const Term right = base_of(terms_.arg(part, 1));
    if (!terms_.is_declared_constant(left) || !terms_.is_declared_constant(right)) continue;
    links[terms_.symbol(left)].push_back(terms_.symbol(right));
    links[terms_.symbol(right)].push_back(terms_.symbol(left));
  }
  for (const std::vector<Symbol>& arrays : components(links)) {
    std::vector<Hint> shared;
    for (const Symbol array : arrays) {
      if (hints_.contains(array)) shared.insert(shared.end(), hints_[array].begin(), hints_[array].end());
    }
    for (const Symbol array : shared.empty() ? std::span<const Symbol>() : arrays) hints_[array] = shared;
  }
}

/// Among the symbols that are defined or have hints.
std::vector<Symbol> Macros::mentions(Symbol symbol) const {
  std::vector<Term> roots;
  if (const Defined* own = defined(symbol)) {
    roots = own->definition.measure;
    roots.push_back(own->definition.body);
  } else {
    for (const Hint& hint : hints_.at(symbol)) roots.insert(roots.end(), {hint.guard, hint.value});
  }
  std::vector<Symbol> found;
  for (const Term part : subterms(terms_, roots)) {
    if (terms_.op(part) == Op::Call && (defined_.contains(terms_.symbol(part)) || hints_.contains(terms_.symbol(part))))
      found.push_back(terms_.symbol(part));
  }
  return found;
}

bool Macros::is_cycle(const std::vector<Symbol>& component) const {
  return component.size() > 1 || std::ranges::count(mentions(component[0]), component[0]) > 0;
}

void Macros::sort() {
  Graph graph;
  for (const auto& [symbol, defined] : defined_) graph[symbol] = mentions(symbol);
  for (const auto& [symbol, hints] : hints_) graph[symbol] = mentions(symbol);
  order_ = components(graph);
}

/// An equation that is not shown to descend is an axiom like any other.
void Macros::prove_cycles(Prover* prover) {
  for (const std::vector<Symbol>& component : order_) {
    if (!is_cycle(component)) continue;
    DefinitionGroup group;
    for (const Symbol symbol : component) group.push_back(defined_.at(symbol).definition);
    const std::optional<std::vector<Theorem>> proofs =
        prover != nullptr ? prove_termination(terms_, *prover, group) : std::nullopt;
    if (proofs) theorems_.insert(theorems_.end(), proofs->begin(), proofs->end());
    for (std::size_t member = 0; member < group.size(); ++member) {
      defined_.at(component[member]).definition = group[member];
      if (!proofs) defined_.erase(component[member]);
    }
  }
}

}  // namespace probant::mbqi
