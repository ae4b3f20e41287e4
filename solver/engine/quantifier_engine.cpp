#include "solver/engine/quantifier_engine.hpp"

#include "solver/theories/quantifiers/instantiation.hpp"

namespace probant {

using sat::FinalCheck;

QuantifierEngine::QuantifierEngine(TheoryEngine& theories, const Preprocessor& preprocessor, Rewriter& rewriter)
    : theories_(theories), preprocessor_(preprocessor), rewriter_(rewriter) {
  theories.attach(static_cast<QuantifierHook&>(*this));
}

QuantifierEngine::~QuantifierEngine() = default;

void QuantifierEngine::add_assertions_to_roots() {
  roots_.insert(roots_.begin(), preprocessor_.encoded().begin(), preprocessor_.encoded().end());
}

void QuantifierEngine::notify_quantifier() {
  if (instantiation_ || is_off_) return;
  quantifiers::Host& host = *this;
  instantiation_ = std::make_unique<quantifiers::Instantiation>(theories_, host, theories_.graph());
  for (std::size_t scope = 0; scope < scopes_; ++scope) instantiation_->push();
  theories_.freeze_all_variables();  // relevancy needs the value of each
  add_assertions_to_roots();         // a theory may encode the first quantifier only in the middle of a search
}

void QuantifierEngine::start_search(Terms assumed) {
  pause_at_ = UINT64_MAX;
  roots_.assign(assumed.begin(), assumed.end());
  if (!instantiation_) return;
  add_assertions_to_roots();
  instantiation_->start_query();
}

/// Matching is cheap beside integer reasoning and combination, and often makes them needless, so it goes first.
FinalCheck QuantifierEngine::final_check() {
  if (!instantiation_ || is_off_) return theories_.check_theories();
  if (is_paused()) return FinalCheck::GiveUp;
  if (instantiation_->instantiate(roots_)) return FinalCheck::Continue;
  if (const FinalCheck result = theories_.check_theories(); result != FinalCheck::Consistent) return result;
  const FinalCheck result = instantiation_->escalate(roots_);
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
  if (instantiation_) instantiation_->pop();
}

void QuantifierEngine::report(Statistics& statistics) const {
  if (instantiation_) instantiation_->report(statistics);
}

}  // namespace probant
