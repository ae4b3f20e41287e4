#include "solver/theories/composite_theory.hpp"

namespace probant {

void Links::add(EGraph::Node first, EGraph::Node second) {
  if (first == second) return;
  lemma_.literals.clear();
  explainer_.explain_equal(first, second, lemma_);
  for (const Lit lit : lemma_.literals) {
    literals.push_back(lit);
    clause.push_back(context_.term(lit));
  }
  steps_.push_back(lemma_.id);
  hints.emplace_back(lemma_.id);
}

void Links::clear() {
  context_.proof.release_all(steps_);
  steps_.clear();
  literals.clear();
  clause.clear();
  hints.clear();
}

bool CompositeTheory::next_new(Occurrence& occurrence) {
  while (cursor_.nodes < graph_.node_count()) {
    occurrence = {graph_.term(cursor_.nodes), cursor_.nodes};
    ++cursor_.nodes;
    if (occurrence.term.valid() && terms_.sort(occurrence.term) != Sort::Bool) return true;
  }
  if (cursor_.atoms == graph_.atom_count()) return false;
  occurrence = {context_.term(graph_.atom(cursor_.atoms).lit), cursor_.atoms};
  ++cursor_.atoms;
  return true;
}

}  // namespace probant
