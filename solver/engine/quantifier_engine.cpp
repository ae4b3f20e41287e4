#include "solver/engine/quantifier_engine.hpp"

#include "solver/theories/quantifiers/instantiation.hpp"

namespace probant {

using sat::FinalCheck;

namespace {

// What may be spent on the instances that need no query.
constexpr std::uint64_t kStepsBeforeScope = 1000;
constexpr std::uint64_t kStepsForAssertion = 32;

}  // namespace

QuantifierEngine::QuantifierEngine(TheoryEngine& theories, const Preprocessor& preprocessor, Rewriter& rewriter)
    : theories_(theories), preprocessor_(preprocessor), rewriter_(rewriter) {
  theories.attach(static_cast<QuantifierHook&>(*this));
}

QuantifierEngine::~QuantifierEngine() = default;

void QuantifierEngine::notify_quantifier() {
  if (instantiation_ || is_off_) return;
  quantifiers::Host& host = *this;
  instantiation_ = std::make_unique<quantifiers::Instantiation>(theories_, host, theories_.graph());
  for (std::size_t scope = 0; scope < scopes_; ++scope) instantiation_->push();
  theories_.start_instantiation();
}

void QuantifierEngine::start_search(Terms assumed, std::size_t assumed_literals) {
  pause_at_ = UINT64_MAX;
  is_justified_ = false;
  assumed_.assign(assumed.begin(), assumed.end());
  assumed_levels_ = assumed_literals;
  if (instantiation_) instantiation_->start_query();
}

void QuantifierEngine::add_instances(Span<Instance> instances) {
  if (instances.empty()) return;
  notify_quantifier();
  instantiation_->start_query();
  for (const Instance& instance : instances) instantiation_->add(instance);
  theories_.drain();
}

void QuantifierEngine::propagate() {
  split_ = Lit();
  const sat::Solver& sat = theories_.sat;
  if (is_off_ || is_paused() || sat.level() < assumed_levels_) return;
  if (sat.level() == assumed_levels_ && instantiation_->follow_chain()) return;
  const Options& options = theories_.options;
  if (is_justified_ || options.goal_order <= (options.patterns_only != 0 || instantiation_->is_steered() ? 0 : 1))
    return;
  // A round need not wait for values of all that is irrelevant.
  split_ = instantiation_->next_split();
  if (!split_.valid()) is_justified_ = !instantiation_->instantiate();
}

Lit QuantifierEngine::next_split() const {
  return split_.valid() && theories_.sat.value(split_) == sat::Value::Unassigned ? split_ : Lit();
}

void QuantifierEngine::open_level() {
  if (is_off_ || theories_.sat.level() != assumed_levels_) return;
  // Restarts with no round between them would only go through the same pending terms.
  if (std::exchange(settled_rounds_, instantiation_->rounds()) != instantiation_->rounds()) instantiation_->settle();
}

void QuantifierEngine::backtrack(std::uint32_t level) {
  is_justified_ = false;
  instantiation_->note_backtrack(level);
}

void QuantifierEngine::prepare_scope() {
  // A script with one query would pay for this and gain nothing.
  if (!instantiation_ || is_off_ || instantiation_->rounds() == 0) return;
  Budget& budget = theories_.budget;
  std::uint64_t steps = kStepsBeforeScope + kStepsForAssertion * (assertions().size() - prepared_assertions_);
  prepared_assertions_ = assertions().size();
  for (bool added = true; added && steps > 0 && theories_.sat.propagate();) {
    budget.start({.steps = steps});
    added = instantiation_->prepare_scope();
    steps -= std::min(steps, budget.steps() + 1);
    budget.start({});
    theories_.drain();
  }
}

/// Matching is cheap beside integer reasoning and combination, and often makes them needless, so it goes first.
FinalCheck QuantifierEngine::final_check() {
  if (!instantiation_ || is_off_) return theories_.check_theories();
  if (is_paused()) return FinalCheck::GiveUp;
  is_justified_ = false;
  if (instantiation_->instantiate()) return FinalCheck::Continue;
  const std::uint64_t equalities = theories_.interface_equalities();
  if (const FinalCheck result = theories_.check_theories(); result != FinalCheck::Consistent) {
    if (theories_.interface_equalities() > equalities) instantiation_->note_stall();
    return result;
  }
  const FinalCheck result = instantiation_->escalate();
  return result == FinalCheck::Consistent && theories_.has_work() ? FinalCheck::Continue : result;
}

bool QuantifierEngine::propose_equality(Term left, Term right) {
  const Term atom = theories_.terms.equal(left, right);
  if (theories_.graph().has_atom(theories_.literal(atom))) return false;
  theories_.add_interface_equality(atom);
  return true;
}

bool QuantifierEngine::is_relevant(Term term) const {
  return !instantiation_ || is_off_ || instantiation_->is_relevant(term);
}

void QuantifierEngine::push() {
  ++scopes_;
  if (instantiation_) instantiation_->push();
}

void QuantifierEngine::pop() {
  --scopes_;
  prepared_assertions_ = std::min(prepared_assertions_, assertions().size());
  if (instantiation_) instantiation_->pop();
}

void QuantifierEngine::report(Statistics& statistics) const {
  if (instantiation_) instantiation_->report(statistics);
}

}  // namespace probant
