#include "solver/theories/quantifiers/state.hpp"

#include <algorithm>

namespace probant::quantifiers {

namespace {

constexpr std::size_t kTermsInStep = 32;

}  // namespace

/// Reads must be carried across the ground stores of triggers. Returns whether it marked any.
bool State::mark_trigger_stores() {
  const std::size_t before = relevancy.terms().size();
  for (const auto& [forall, store] : tools_.trigger_stores) {
    if (relevancy.is_relevant(forall) && relevancy.value(forall) == kTrue)
      relevancy.mark(store, relevancy.generation(forall));
  }
  return relevancy.terms().size() > before;
}

/// The least among the relevant members of the class, or none.
Generation State::class_generation(EGraph::Node node) {
  const Term root = graph.term(graph.root(node));
  if (const auto known = class_generations_[root]) return *known;
  Generation least = kNoGeneration;
  EGraph::Node member = node;
  do {
    if (relevancy.is_relevant(graph.term(member))) least = std::min(least, relevancy.generation(graph.term(member)));
    member = graph.next(member);
  } while (member != node);
  class_generations_.set(root, least);
  return least;
}

/// Lemmas of arrays and datatypes bring in terms that no formula has. Returns whether it marked any.
bool State::mark_theory_terms() {
  for (; nodes_seen_ < graph.node_count(); ++nodes_seen_) {
    const Term term = graph.term(nodes_seen_);
    if (term.valid() && (terms.op(term) == Op::Select || terms.op(term) == Op::Construct) && !terms.args(term).empty())
      theory_nodes_.push_back(nodes_seen_);
  }
  const auto generation_of = [&](Term term) {
    if (terms.op(term) == Op::Construct) return class_generation(graph.find(term));
    const Term cell = terms.arg(term, 1);
    if (terms.op(cell) == Op::ArrayDiff) return class_generation(graph.find(terms.arg(term, 0)));
    if (!relevancy.is_relevant(cell)) return kNoGeneration;
    return std::max(class_generation(graph.find(terms.arg(term, 0))), relevancy.generation(cell));
  };
  const std::size_t before = relevancy.terms().size();
  class_generations_.push();
  for (std::size_t next = progress_.theory_nodes; next < theory_nodes_.size(); ++next) {
    const Term term = graph.term(theory_nodes_[next]);
    if (const Generation generation = relevancy.is_relevant(term) ? kNoGeneration : generation_of(term);
        generation != kNoGeneration) {
      const Term value = terms.sort(term) == Sort::Bool ? relevancy.value(term) : kTrue;
      const Generation own = relevancy.generation(term);
      if (value.valid()) relevancy.mark(term ^ (value == kFalse), own == kNoGeneration ? generation : own);
    }
    if (relevancy.is_relevant(term)) std::swap(theory_nodes_[next], theory_nodes_[progress_.theory_nodes++]);
  }
  class_generations_.pop();
  return relevancy.terms().size() > before;
}

void State::close_levels() {
  for (; !levels_.empty() && levels_.back().depth > standing_; levels_.pop_back()) {
    const Level& level = levels_.back();
    relevancy.close_level();
    index.close_level();
    instances.close_level();
    for (; active.size() > level.active; active.pop_back()) active.back()->deactivate();
    active_pars.resize(level.active_pars);
    progress_ = level.progress;
  }
  standing_ = SIZE_MAX;
}

void State::follow_search() {
  close_levels();
  if (const std::size_t depth = scopes_.size() + context.sat.level(); levels_.empty() || levels_.back().depth < depth) {
    levels_.push_back({depth, progress_, active.size(), active_pars.size()});
    relevancy.open_level();
    index.open_level();
    instances.open_level();
  }
}

void State::mark_roots() {
  for (const Term assertion : host.assertions().subspan(progress_.assertions)) relevancy.mark(assertion, 0);
  progress_.assertions = host.assertions().size();
  // The root outlives the search, and its assumptions.
  if (context.sat.level() > 0 && !std::exchange(progress_.assumptions, true)) {
    for (const Term assumption : host.assumptions()) relevancy.mark(assumption, 0);
  }
}

Lit State::next_split() {
  follow_search();
  mark_roots();
  Lit split = relevancy.next_split();
  while (!split.valid() && instances.mark_relevant()) split = relevancy.next_split();
  return split;
}

void State::mark_relevant() {
  follow_search();
  const std::size_t before = relevancy.marked().size();
  relevancy.resume();
  mark_roots();
  do {
    instances.mark_relevant();
  } while (mark_trigger_stores() || mark_theory_terms());
  context.budget.spend((relevancy.marked().size() - before) / kTermsInStep);
}

void State::catch_up() {
  mark_relevant();
  index.update();
}

bool State::activate() {
  mark_relevant();
  const std::uint32_t before = instances.size();
  for (; progress_.quantifiers < relevancy.quantifiers().size(); ++progress_.quantifiers) {
    const Term term = relevancy.quantifiers()[progress_.quantifiers];
    if (terms.op(term) == Op::Par) {
      if (!term.negated()) active_pars.push_back(term);
    } else if (term.negated()) {
      instances.skolemize(~term, relevancy.generation(term));
    } else {
      quantifier(term).activate(active.size());
      active.push_back(quantifier_of_[term]);
    }
  }
  if (!active_pars.empty()) polymorphism.instantiate(active_pars, limit, false);
  index.update();
  return instances.size() > before;
}

Quantifier& State::quantifier(Term forall) {
  if (quantifier_of_[forall] == nullptr) {
    const auto number = static_cast<Agenda::Number>(quantifiers_.size());
    quantifier_of_.set(forall, &quantifiers_.emplace_back(tools_, forall, number));
    steered_ += quantifiers_.back().has_given_patterns() ? 1 : 0;
  }
  return *quantifier_of_[forall];
}

void State::compile_assertions() {
  for (const Term assertion : host.assertions().subspan(compiled_assertions_)) {
    if (terms.op(assertion) == Op::Forall && !assertion.negated()) quantifier(assertion);
  }
  compiled_assertions_ = host.assertions().size();
}

std::vector<Quantifier*> State::take_agenda(bool all) {
  const std::vector<Agenda::Number> numbers = agenda.take();
  if (all) return active;
  std::vector<Quantifier*> awake;
  for (const Agenda::Number number : numbers) {
    if (quantifiers_[number].is_active()) awake.push_back(&quantifiers_[number]);
  }
  std::ranges::sort(awake, {}, &Quantifier::place);
  return awake;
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
  close_levels();
  scopes_.push_back({quantifiers_.size(), compiled_assertions_, tools_.trigger_stores.size(), nodes_seen_});
  tools_.changed.emplace_back();
  relevancy.push();
  index.push();
  agenda.push();
  instances.push();
  polymorphism.push();
  quantifier_of_.push();
}

void State::pop() {
  const Scope scope = scopes_.back();
  scopes_.pop_back();
  note_backtrack(0);
  close_levels();
  relevancy.pop();
  index.pop();
  instances.pop();
  polymorphism.pop();
  read_over_write.pop();
  const std::vector<Quantifier*> changed = std::move(tools_.changed.back());
  tools_.changed.pop_back();
  for (Quantifier* quantifier : changed) quantifier->pop();
  agenda.pop(static_cast<Agenda::Number>(scope.quantifiers));
  for (; quantifiers_.size() > scope.quantifiers; quantifiers_.pop_back())
    steered_ -= quantifiers_.back().has_given_patterns() ? 1 : 0;
  quantifier_of_.pop();
  compiled_assertions_ = scope.compiled_assertions;
  tools_.trigger_stores.resize(scope.trigger_stores);
  nodes_seen_ = scope.nodes_seen;
  const auto unmarked = theory_nodes_.begin() + static_cast<std::ptrdiff_t>(progress_.theory_nodes);
  theory_nodes_.erase(
      std::remove_if(unmarked, theory_nodes_.end(), [&](EGraph::Node node) { return node >= nodes_seen_; }),
      theory_nodes_.end());
}

}  // namespace probant::quantifiers
