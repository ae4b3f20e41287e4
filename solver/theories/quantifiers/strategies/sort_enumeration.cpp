// When matching has run dry, polymorphic axioms are specialized whatever the generation of the terms that call for it.
// If nothing else is left to try, a sort parameter takes each relevant sort.
#include <cstdint>

#include "solver/theories/quantifiers/strategies/strategy.hpp"

namespace probant::quantifiers {

namespace {

class SortEnumeration final : public Strategy {
 public:
  using Strategy::Strategy;

  bool check(Effort effort) override;
};

bool SortEnumeration::check(Effort effort) {
  if (effort != Effort::Full || state_.active_pars.empty() || !state_.is_dry()) return false;
  const std::uint32_t before = state_.instances.size();
  const bool all_sorts = state_.context.options.enumerate != 0 && before == state_.first_fresh;
  state_.polymorphism.instantiate(state_.active_pars, kNoGeneration, all_sorts);
  return state_.instances.size() > before;
}

}  // namespace

std::unique_ptr<Strategy> make_sort_enumeration(State& state) { return std::make_unique<SortEnumeration>(state); }

}  // namespace probant::quantifiers
