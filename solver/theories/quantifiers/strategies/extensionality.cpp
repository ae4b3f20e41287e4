// Two arrays that differ get an index at which they do. The theory of arrays needs none while it can tell them apart by
// cells that no term reads, but a quantifier speaks of those too.
#include "solver/theories/quantifiers/strategies/strategy.hpp"

namespace probant::quantifiers {

namespace {

class Extensionality final : public Strategy {
 public:
  using Strategy::Strategy;

  bool check(Effort effort) override;
};

bool Extensionality::check(Effort effort) {
  if (effort != Effort::Full || state_.active.empty()) return false;
  const TermTable& terms = state_.terms;
  bool added = false;
  for (const Term term : state_.relevancy.terms()) {
    if (terms.op(term) != Op::Equal || terms.kind(terms.sort(terms.arg(term, 0))) != SortKind::Array) continue;
    if (state_.relevancy.value(term) == kFalse)
      added = state_.instances.separate(term, later(state_.relevancy.generation(term), kSmallStep)) || added;
  }
  return added;
}

}  // namespace

std::unique_ptr<Strategy> make_extensionality(State& state) { return std::make_unique<Extensionality>(state); }

}  // namespace probant::quantifiers
