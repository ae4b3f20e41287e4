// The part of the theory set that runs the instantiation of quantifiers around the theories' final checks.
#include "solver/engine/theory_set.hpp"
#include "solver/theories/quantifiers/instantiation.hpp"

namespace probant {

using sat::FinalCheck;

void TheorySet::start_quantifiers() {
  if (quantifiers_ || leaves_quantifiers_) return;
  quantifiers::Host& host = *this;
  quantifiers_ = std::make_unique<quantifiers::Instantiation>(*this, host, euf().graph());
  for (std::size_t scope = 0; scope < scopes_.size(); ++scope) quantifiers_->push();
  // A theory may encode the first quantifier only in the middle of a search.
  roots_.insert(roots_.begin(), preprocessor_.encoded().begin(), preprocessor_.encoded().end());
}

void TheorySet::start_search(Terms assumed) {
  pause_at_ = UINT64_MAX;
  roots_.assign(assumed.begin(), assumed.end());
  if (!quantifiers_) return;
  roots_.insert(roots_.begin(), preprocessor_.encoded().begin(), preprocessor_.encoded().end());
  quantifiers_->start_query();
}

/// Matching is cheap beside integer reasoning and combination, and often makes them needless, so it goes first.
FinalCheck TheorySet::check_with_quantifiers() {
  if (is_paused()) return FinalCheck::GiveUp;
  if (quantifiers_->instantiate(roots_)) return FinalCheck::Continue;
  if (const FinalCheck result = check_theories(); result != FinalCheck::Consistent) return result;
  const FinalCheck result = quantifiers_->escalate(roots_);
  return result == FinalCheck::Consistent && has_work() ? FinalCheck::Continue : result;
}

bool TheorySet::propose_equality(Term left, Term right) {
  const Term atom = terms.equal(left, right);
  const Lit lit = literal(atom);
  if (graph_->has_atom(lit)) return false;
  sat.set_phase(lit);
  euf().add_atom(atom, lit);
  ++interface_equalities_;
  return true;
}

}  // namespace probant
