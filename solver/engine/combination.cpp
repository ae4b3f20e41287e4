#include "solver/engine/combination.hpp"

#include <algorithm>

#include "solver/terms/fold.hpp"

namespace probant {

void Combination::read_values(const Valuation& value) {
  values_.assign(graph_.node_count(), Term());
  applications_.clear();
  for (Node node = 0; node < graph_.node_count(); ++node) {
    const Term term = graph_.term(node);
    if (!term.valid()) continue;
    values_[node] = context_.terms.sort(term) == Sort::Bool ? graph_.term(graph_.root(node)) : value(node);
    if (graph_.is_application(node) && !graph_.signature(node).superseded)
      applications_.push_back({term, values_[node]});
  }
  for (EGraph::AtomId id = 0; id < graph_.atom_count(); ++id) {
    const EGraph::Atom& atom = graph_.atom(id);
    const std::uint32_t function = atom.signature.function;
    if (function == EGraph::kEqualityFunction || function == EGraph::kNone || atom.signature.superseded) continue;
    applications_.push_back({context_.term(atom.lit), truth(context_.sat.value(atom.lit) == sat::Value::True)});
  }
}

bool Combination::same_point(Term first, Term second) const {
  const TermTable& terms = context_.terms;
  const auto left = terms.args(first);
  const auto right = terms.args(second);
  return terms.op(first) == terms.op(second) && terms.data(first) == terms.data(second) &&
         terms.sort(first) == terms.sort(second) &&
         std::equal(left.begin(), left.end(), right.begin(), right.end(),
                    [&](Term a, Term b) { return value_of(a) == value_of(b); });
}

std::vector<Term> Combination::disputed_equalities(const Valuation& value) {
  TermTable& terms = context_.terms;
  read_values(value);
  std::vector<Term> disputed;
  for (Node node = 0; node < graph_.node_count(); ++node) {
    const Node neighbour = graph_.edge(node).target;
    if (neighbour != EGraph::kNone && values_[node] != values_[neighbour]) {
      disputed.push_back(terms.equal(graph_.term(node), graph_.term(neighbour)));
    }
  }
  if (!disputed.empty()) return disputed;

  IdTable points;
  for (std::uint32_t number = 0; number < applications_.size(); ++number) {
    const auto [term, result] = applications_[number];
    std::uint32_t hash = mix(static_cast<std::uint32_t>(terms.op(term)), terms.data(term));
    for (const Term arg : terms.args(term)) hash = mix(hash, value_of(arg).code());
    const std::uint32_t known =
        points.find(hash, [&](std::uint32_t other) { return same_point(term, applications_[other].term); });
    if (known == IdTable::kAbsent) {
      points.insert(hash, number);
    } else if (applications_[known].result != result) {
      for (std::uint32_t position = 0; position < terms.args(term).size(); ++position) {
        const Term own = terms.arg(term, position);
        const Term other = terms.arg(applications_[known].term, position);
        if (graph_.root(graph_.find(own)) != graph_.root(graph_.find(other)))
          disputed.push_back(terms.equal(own, other));
      }
    }
  }
  return disputed;
}

void Combination::add_tables(Model& model, const Valuation& value) {
  TermTable& terms = context_.terms;
  read_values(value);
  std::vector<Term> args;
  for (const auto [term, result] : applications_) {
    args.clear();
    for (const Term arg : terms.args(term)) args.push_back(value_of(arg));
    if (!fold(terms, term, args).valid())
      model.set(terms.make(terms.op(term), terms.sort(term), args, terms.data(term)), result);
  }
}

}  // namespace probant
