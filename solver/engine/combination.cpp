#include "solver/engine/combination.hpp"

#include <algorithm>

#include "solver/terms/composite.hpp"
#include "solver/terms/operators.hpp"

namespace probant {

void Combination::add(TheoryId id, CompositeTheory& theory) {
  for (std::size_t kind = 0; kind < std::size(kSortOwners); ++kind) {
    if (kSortOwners[kind] == id) composites_[static_cast<SortKind>(kind)] = &theory;
  }
}

// Values.

void Combination::read_values(const Valuation& value, Universe& universe) {
  universe_ = &universe;
  values_.assign(graph_.node_count(), Term());
  applications_.clear();
  representatives_.clear();
  for (Node node = 0; node < graph_.node_count(); ++node) {
    const Term term = graph_.term(node);
    if (!term.valid()) continue;
    const Sort sort = terms_.sort(term);
    if (!is_composite(terms_, sort)) values_[node] = sort == Sort::Bool ? graph_.term(graph_.root(node)) : value(node);
    if (graph_.is_application(node) && !graph_.signature(node).superseded && is_uninterpreted(term)) {
      applications_.push_back(term);
    }
  }
  for (EGraph::AtomId id = 0; id < graph_.atom_count(); ++id) {
    const EGraph::Atom& atom = graph_.atom(id);
    const std::uint32_t function = atom.signature.function;
    if (function == EGraph::kEqualityFunction || function == EGraph::kNone || atom.signature.superseded) continue;
    if (is_uninterpreted(context_.term(atom.lit))) applications_.push_back(context_.term(atom.lit));
  }
  for (const auto& [kind, theory] : composites_) theory->start_values(*this);
}

/// A selector counts, though on its own constructor it cannot go wrong. Strings evaluate their operators themselves.
bool Combination::is_uninterpreted(Term application) const {
  if (owner(terms_.op(application)) == TheoryId::Strings) return false;
  return !is_composite(terms_.op(application)) || terms_.op(application) == Op::Selector;
}

Term Combination::loose_value(Term term) {
  const Node node = graph_.find(term);
  if (node == EGraph::kNone) return truth(context_.sat.value(context_.find_literal(term)) == sat::Value::True);
  return values_[node].valid() ? values_[node] : owner_of(term).value(term);
}

Term Combination::of(Term term) { return universe_->canonical(loose_value(term)); }

const std::vector<Term>& Combination::representatives(Sort sort) {
  const auto [entry, is_new] = representatives_.try_emplace(sort);
  for (Node node = 0; is_new && node < values_.size(); ++node) {
    const Term term = graph_.term(node);
    if (term.valid() && terms_.sort(term) == sort && graph_.root(node) == node) entry->second.push_back(term);
  }
  return entry->second;
}

// Disputes.

Combination::Verdict Combination::check(const Valuation& value, Universe& universe) {
  read_values(value, universe);
  const auto is_open = [&] { return !verdict_.has_lemmas && verdict_.disputed.empty(); };
  dispute_classes();
  for (const auto& [kind, theory] : composites_) {
    if (is_open()) verdict_.has_lemmas = theory->check_values(true);
  }
  if (is_open()) settle_endless_values(true);
  if (is_open()) dispute_disequalities();
  if (is_open()) dispute_points();
  return std::exchange(verdict_, {});
}

void Combination::dispute(Term first, Term second) {
  if (root_of(first) == root_of(second)) return;
  verdict_.disputed.push_back(terms_.equal(first, second));
}

void Combination::dispute_classes() {
  for (Node node = 0; node < values_.size(); ++node) {
    const Node neighbour = graph_.edge(node).target;
    if (neighbour != EGraph::kNone && values_[node] != values_[neighbour]) {
      verdict_.disputed.push_back(terms_.equal(graph_.term(node), graph_.term(neighbour)));
    }
  }
}

void Combination::dispute_disequalities() {
  for (EGraph::AtomId id = 0; id < graph_.atom_count(); ++id) {
    const EGraph::Atom& atom = graph_.atom(id);
    const bool holds = context_.sat.value(atom.lit) == sat::Value::True;
    if (atom.signature.function == EGraph::kNone && holds) dispute_distinct(context_.term(atom.lit));
    if (atom.signature.function != EGraph::kEqualityFunction || holds || atom.signature.superseded) continue;
    if (values_[atom.signature.args[0]].valid()) continue;  // the theory of its sort has the atom too
    const Term equality = context_.term(atom.lit);
    CompositeTheory& theory = owner_of(terms_.arg(equality, 0));
    verdict_.has_lemmas = theory.separate(equality, verdict_.disputed) || verdict_.has_lemmas;
  }
}

void Combination::dispute_distinct(Term distinct) {
  std::map<Term, Term> holders;
  for (const Term arg : terms_.args(distinct)) dispute(holders.emplace(of(arg), arg).first->second, arg);
}

bool Combination::same_point(Term first, Term second) {
  const auto left = terms_.args(first);
  const auto right = terms_.args(second);
  return terms_.op(first) == terms_.op(second) && terms_.data(first) == terms_.data(second) &&
         terms_.sort(first) == terms_.sort(second) &&
         std::equal(left.begin(), left.end(), right.begin(), right.end(),
                    [&](Term a, Term b) { return of(a) == of(b); });
}

void Combination::dispute_points() {
  IdTable points;
  for (std::uint32_t number = 0; number < applications_.size(); ++number) {
    const Term term = applications_[number];
    std::uint32_t hash = mix(static_cast<std::uint32_t>(terms_.op(term)), terms_.data(term));
    for (const Term arg : terms_.args(term)) hash = mix(hash, of(arg).code());
    const std::uint32_t known =
        points.find(hash, [&](std::uint32_t other) { return same_point(term, applications_[other]); });
    if (known == IdTable::kAbsent) {
      points.insert(hash, number);
    } else if (of(applications_[known]) != of(term)) {
      for (std::uint32_t position = 0; position < terms_.args(term).size(); ++position) {
        dispute(terms_.arg(term, position), terms_.arg(applications_[known], position));
      }
    }
  }
}

// The model.

void Combination::add_tables(Model& model, const Valuation& value) {
  read_values(value, model.universe());
  for (const auto& [kind, theory] : composites_) theory->check_values(false);
  settle_endless_values(false);
  std::vector<Term> args;
  for (const Term term : applications_) {
    args.clear();
    for (const Term arg : terms_.args(term)) args.push_back(of(arg));
    const Term fixed = fold(terms_, term, args);
    if (!fixed.valid()) {
      model.set(terms_.make(terms_.op(term), terms_.sort(term), args, terms_.data(term)), loose_value(term));
    }
  }
  for (Node node = 0; node < values_.size(); ++node) {
    const Term term = graph_.term(node);
    if (term.valid() && !values_[node].valid() && terms_.is_declared_constant(term)) model.set(term, loose_value(term));
  }
}

}  // namespace probant
