#include "solver/theories/euf/euf.hpp"

#include "solver/theories/rewriting/rules.hpp"

namespace probant {

void add_distinct_lemma(Context& context, Term distinct) {
  const auto args = context.terms.args(distinct);
  std::vector<Term> clause = {distinct};
  for (std::size_t second = 1; second < args.size(); ++second) {
    for (const Term first : args.first(second)) clause.push_back(context.terms.equal(first, args[second]));
  }
  context.add_lemma(clause, context.proof.axiom(proof::Tag::Distinct, clause, {}, {distinct}));
}

void Euf::add_atom(Term atom, Lit lit) {
  if (context_.terms.op(atom) == Op::Distinct) distincts_.push_back(lit);
  graph_.add_atom(atom, lit);
}

void Euf::propagate() {
  if (graph_.propagate()) return;
  conflict_.literals.clear();
  explainer_.explain_conflict(conflict_);
  context_.sat.set_conflict(conflict_.literals, conflict_.id);
  ackermann_.count(explainer_);
}

sat::FinalCheck Euf::final_check() {
  sat::FinalCheck result = sat::FinalCheck::Consistent;
  for (const Lit lit : distincts_) {
    const Term distinct = context_.term(lit);
    if (context_.sat.value(lit) == sat::Value::True || expanded_[distinct] != 0) continue;
    expanded_.set(distinct, 1);
    add_distinct_lemma(context_, distinct);
    result = sat::FinalCheck::Continue;
  }
  return result;
}

void Euf::push() {
  graph_.push();
  expanded_.push();
  scopes_.push_back(distincts_.size());
}

void Euf::pop() {
  graph_.pop();
  expanded_.pop();
  ackermann_.clear();
  explainer_.forget_anchors();
  distincts_.resize(scopes_.back());
  scopes_.pop_back();
}

void Euf::add_to_model(Model& model) {
  const TermTable& terms = context_.terms;
  elements_.assign(graph_.node_count(), Term());
  // A problem about some model names its elements.
  for (EGraph::Node node = 0; node < graph_.node_count(); ++node) {
    const Term term = graph_.term(node);
    if (term.valid() && terms.op(term) == Op::Element) model.universe().include(elements_[graph_.root(node)] = term);
  }
  for (EGraph::Node node = 0; node < graph_.node_count(); ++node) {
    const Term term = graph_.term(node);
    if (!term.valid() || terms.kind(terms.sort(term)) != SortKind::Declared) continue;
    Term& element = elements_[graph_.root(node)];
    if (!element.valid()) element = model.new_element(terms.sort(term));
    if (terms.is_declared_constant(term)) model.set(term, element);
  }
}

void Euf::report(Statistics& statistics) const {
  statistics.add("equality.nodes", graph_.node_count());
  statistics.add("equality.atoms", graph_.atom_count());
  statistics.add("equality.merges", graph_.merges());
  statistics.add("equality.anchored", explainer_.anchors().unions());
  ackermann_.report(statistics);
}

std::unique_ptr<Theory> euf::make_solver(Context& context) { return std::make_unique<Euf>(context); }

/// The rules for `=`, `ite` and the connectives apply at every sort, so they are the rewriter's own.
std::unique_ptr<Rules> euf::make_rules(RewriteContext& /*context*/) { return nullptr; }

}  // namespace probant
