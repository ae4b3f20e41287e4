// Arguments of functions that have one value in the theories' model may be equal, and matching should see that.
#include <map>

#include "solver/theories/quantifiers/strategies/strategy.hpp"

namespace probant::quantifiers {

namespace {

class ModelEqualities final : public Strategy {
 public:
  using Strategy::Strategy;

  bool check(Effort effort) override;
};

bool ModelEqualities::check(Effort effort) {
  if (effort != Effort::Model) return false;
  std::map<Term, Term> by_value;
  bool any = false;
  for (const Term term : state_.relevancy.terms()) {
    if (state_.terms.op(term) != Op::Call && !is_composite(state_.terms.op(term))) continue;
    for (const Term arg : state_.terms.args(term)) {
      if (!is_numeric(state_.terms.sort(arg)) || state_.graph.find(arg) == EGraph::kNone) continue;
      const Term key = state_.index.class_of(arg);
      const Term first = by_value.emplace(state_.host.shared_value(arg), key).first->second;
      if (first != key) any = state_.host.propose_equality(first, key) || any;
    }
  }
  return any;
}

}  // namespace

std::unique_ptr<Strategy> make_model_equalities(State& state) { return std::make_unique<ModelEqualities>(state); }

}  // namespace probant::quantifiers
