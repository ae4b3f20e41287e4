#include "solver/theories/quantifiers/state.hpp"

#include <algorithm>
#include <unordered_map>

namespace probant::quantifiers {

namespace {

constexpr std::size_t kTermsInStep = 32;

}  // namespace

/// Returns whether it marked any.
bool State::mark_trigger_stores() {
  const std::size_t before = relevancy.terms().size();
  // Marking may lengthen the list.
  for (std::size_t next = 0; next != relevancy.quantifiers().size();) {
    const Term forall = relevancy.quantifiers()[next++];
    if (forall.negated() || quantifier_of_[forall] == nullptr) continue;
    for (const Term store : quantifier_of_[forall]->stores()) relevancy.mark(store, relevancy.generation(forall));
  }
  return relevancy.terms().size() > before;
}

/// Lemmas of arrays and datatypes bring in terms that no formula has. Returns whether it marked any.
bool State::mark_theory_terms() {
  for (; nodes_seen_ < graph.node_count(); ++nodes_seen_) {
    const Term term = graph.term(nodes_seen_);
    if (term.valid() && is_composite(terms.op(term)) && !terms.args(term).empty()) theory_terms_.push_back(term);
  }
  if (theory_terms_.empty()) return false;
  std::unordered_map<std::uint32_t, Generation> classes;
  for (const Term term : relevancy.terms()) {
    if (is_composite(terms, terms.sort(term))) classes.emplace(index.class_of(term).code(), relevancy.generation(term));
  }
  bool any = false;
  for (const Term term : theory_terms_) {
    const Op op = terms.op(term);
    if (relevancy.is_relevant(term) || (op != Op::Select && op != Op::Construct)) continue;
    const auto found = classes.find(index.class_of(op == Op::Select ? terms.arg(term, 0) : term).code());
    if (found == classes.end()) continue;
    Generation generation = found->second;
    if (const Term cell = terms.args(term).back(); op == Op::Select && terms.op(cell) != Op::ArrayDiff) {
      if (!relevancy.is_relevant(cell)) continue;
      generation = std::max(generation, relevancy.generation(cell));
    }
    relevancy.mark(term, relevancy.generation(term) == kNoGeneration ? generation : relevancy.generation(term));
    any = true;
  }
  return any;
}

bool State::mark_relevant() {
  relevancy.clear();
  instances.start_round();
  for (const Term root : roots) relevancy.mark(root, 0);
  do {
    instances.mark_relevant();
  } while (mark_trigger_stores() || mark_theory_terms());
  context.budget.spend((relevancy.terms().size() + instances.size()) / kTermsInStep);
  return sort_quantifiers();
}

Quantifier& State::quantifier(Term forall) {
  if (quantifier_of_[forall] == nullptr) {
    auto inherited = inherited_.extract(forall);
    quantifier_of_.set(
        forall, &quantifiers_.emplace_back(tools_, forall,
                                           inherited ? std::move(inherited.mapped()) : std::vector<Instances::Id>()));
  }
  return *quantifier_of_[forall];
}

/// Lists the true ones, and gives the false ones their lemmas. Returns whether there are new lemmas.
bool State::sort_quantifiers() {
  const std::uint32_t before = instances.size();
  active.clear();
  active_pars.clear();
  for (const Term term : relevancy.quantifiers()) {
    if (terms.op(term) == Op::Par) {
      if (!term.negated()) active_pars.push_back(term);
    } else if (term.negated()) {
      instances.skolemize(~term, relevancy.generation(term));
    } else {
      active.push_back(&quantifier(term));
    }
  }
  if (!active_pars.empty()) polymorphism.instantiate(active_pars, limit, false);
  return instances.size() > before;
}

Inhabitants State::inhabitants() const {
  std::vector<Term> order = relevancy.terms();
  // Among the terms of the input, those of the goal tend to come last.
  std::ranges::sort(order, {}, [&](Term term) { return std::pair(relevancy.generation(term), ~term.code()); });
  Inhabitants result{{Sort::Bool, {kFalse, kTrue}}};
  TermMap<std::uint8_t> listed;
  for (const Term term : order) {
    if (terms.sort(term) == Sort::Bool || listed[index.class_of(term)] != 0) continue;
    listed.set(index.class_of(term), 1);
    result[terms.sort(term)].push_back(term);
  }
  return result;
}

bool State::is_dry() const {
  return min_put_off == kNoGeneration && std::ranges::none_of(active, &Quantifier::is_cut_short);
}

void State::push() {
  relevancy.push();
  instances.push();
  polymorphism.push();
}

/// All that was compiled may mention terms that have left, so it is compiled anew when it is next needed.
void State::pop() {
  relevancy.pop();
  instances.pop();
  polymorphism.pop();
  read_over_write.pop();
  index.forget();
  active.clear();
  quantifiers_.clear();
  quantifier_of_ = TermMap<Quantifier*>();
  theory_terms_.clear();
  nodes_seen_ = 0;
  inherited_.clear();
  for (Instances::Id id = 0; id < instances.size(); ++id) {
    if (!instances.values(id).empty()) inherited_[instances.quantifier(id)].push_back(id);
  }
}

}  // namespace probant::quantifiers
