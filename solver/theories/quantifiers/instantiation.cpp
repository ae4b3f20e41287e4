#include "solver/theories/quantifiers/instantiation.hpp"

#include <algorithm>
#include <array>

namespace probant::quantifiers {

using sat::FinalCheck;

namespace {

constexpr Generation kFirstLimit = 2 * kStep + kSmallStep;
constexpr std::uint32_t kMaxStalls = 32;

/// At one level of effort, they are asked in this order.
constexpr std::array kStrategies = {make_sweep,          make_ematching,   make_model_equalities,
                                    make_extensionality, make_enumeration, make_sort_enumeration};

}  // namespace

Instantiation::Instantiation(Context& context, Host& host, const EGraph& graph) : state_(context, host, graph) {
  for (const auto make : kStrategies) strategies_.push_back(make(state_));
  start_query();
}

void Instantiation::start_query() {
  state_.limit = kFirstLimit;
  stalls_ = 0;
  last_step_ = UINT64_MAX;
  instances_before_ = state_.instances.size();
  for (const auto& strategy : strategies_) strategy->start_query();
}

void Instantiation::add(const Instance& instance) {
  const auto& [forall, values] = instance;
  if (state_.terms.op(forall) == Op::Equal) {
    state_.instances.separate(forall, 0);
  } else if (values.empty()) {
    state_.instances.skolemize(forall, 0);
  } else {
    state_.instances.instantiate(forall, prefix_of(state_.terms, forall).body, values, {}, kStep);
  }
}

bool Instantiation::has_too_many_instances() const {
  return state_.instances.size() - instances_before_ >=
         static_cast<std::uint32_t>(state_.context.options.max_instances);
}

/// Matching has run dry, so the goal is most likely false. In plain first-order logic that tells nothing.
void Instantiation::start_losing_patience() {
  const Context& context = state_.context;
  const bool is_first_order =
      state_.active_pars.empty() && std::ranges::all_of(state_.active, &Quantifier::is_first_order);
  if (context.options.patience != 0 && !is_first_order)
    last_step_ = std::min(last_step_, context.budget.steps() + static_cast<std::uint64_t>(context.options.patience));
}

/// Returns whether any strategy has added something.
bool Instantiation::check(Effort effort) {
  state_.first_fresh = state_.instances.size();
  bool added = false;
  for (const auto& strategy : strategies_) {
    added = strategy->check(effort) || added;
    if (added && effort != Effort::Full) break;
  }
  return added;
}

bool Instantiation::prepare_scope() {
  start_query();
  state_.compile_assertions();
  return check(Effort::Root);
}

bool Instantiation::instantiate() {
  // A verifier's patterns may loop as deep as it allows, so what one case has needed is no guide to the next.
  const Context& context = state_.context;
  const bool is_new_case = std::exchange(conflicts_, context.sat.conflicts()) != context.sat.conflicts();
  if (is_new_case && context.options.patterns_only != 0) state_.limit = kFirstLimit;
  return !has_given_up() && check(Effort::Standard);
}

/// Raises the limit until something is added, or nothing is left. Returns whether it has added anything.
bool Instantiation::deepen(Effort most) {
  Context& context = state_.context;
  stalls_ = 0;
  for (bool dry = false; !dry && !context.budget.exhausted();) {
    if (check(Effort::Thorough)) return true;
    dry = state_.is_dry();
    if (context.options.patterns_only != 0) {
      const Generation cheapest = state_.min_put_off == kNoGeneration ? state_.limit : state_.min_put_off;
      const Generation next = std::max(later(state_.limit, kStep / 2), cheapest);
      if (dry || next > state_.ceiling()) break;
      state_.limit = next;
      continue;
    }
    if (dry) start_losing_patience();
    const bool added = most == Effort::Full && check(Effort::Full);
    // The cheapest may be the end of a long chain, which is no reason to let all else go as deep.
    const Generation next = std::min(state_.min_put_off, later(state_.limit, added ? kStep : state_.limit));
    if (state_.min_put_off != kNoGeneration) state_.limit = std::max(later(state_.limit, kStep / 2), next);
    if (added) return true;
  }
  return false;
}

void Instantiation::note_stall() {
  if (++stalls_ >= kMaxStalls && !has_given_up()) deepen(Effort::Thorough);
}

FinalCheck Instantiation::escalate() {
  Context& context = state_.context;
  if (has_given_up()) {
    context.set_incomplete(has_too_many_instances() ? "too many instances of quantifiers" : "incomplete quantifiers");
    return FinalCheck::Consistent;
  }
  if (check(Effort::Model)) {
    note_stall();
    return FinalCheck::Continue;
  }
  if (deepen(Effort::Full)) return FinalCheck::Continue;
  if (context.budget.exhausted() || state_.host.is_paused()) return FinalCheck::GiveUp;
  if (!state_.relevancy.quantifiers().empty()) context.set_incomplete("incomplete quantifiers");
  return FinalCheck::Consistent;
}

void Instantiation::report(Statistics& statistics) const {
  statistics.add("quantifiers.rounds", rounds());
  statistics.add("quantifiers.matching-ticks", state_.matcher.ticks());
  state_.instances.report(statistics);
  for (const auto& strategy : strategies_) strategy->report(statistics);
  statistics.add("quantifiers.generation-limit", state_.limit);
}

}  // namespace probant::quantifiers
