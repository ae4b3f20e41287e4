// Enumerative instantiation (Reynolds, Barbosa and Fontaine): tuples of all relevant terms, when matching runs dry or
// has gone far without a refutation.
#include <cstdint>

#include "solver/theories/quantifiers/strategies/strategy.hpp"

namespace probant::quantifiers {

namespace {

// The limits on generations from which it comes in although matches are left: for quantifiers without triggers, and
// all.
constexpr Generation kUntriggeredLimit = 3 * kStep;
constexpr Generation kEnumerationLimit = 6 * kStep;
constexpr std::uint32_t kUntriggeredShare = 8;  // beside a quantifier with triggers
constexpr std::uint32_t kFirstEffort = 256;     // tuples that are tried for one quantifier

class Enumeration final : public Strategy {
 public:
  using Strategy::Strategy;

  void start_query() override { enumerations_ = 0; }
  bool check(Effort effort) override {
    if (effort != Effort::Full || state_.context.options.enumerate == 0) return false;
    const bool dry = state_.is_dry();
    return (dry || state_.limit >= kUntriggeredLimit) && enumerate(dry || state_.limit >= kEnumerationLimit);
  }
  void report(Statistics& statistics) const override { statistics.add("quantifiers.enumerated", enumerated_); }

 private:
  bool enumerate(bool all);

  std::uint32_t enumerations_ = 0;
  std::uint64_t enumerated_ = 0;
};

/// Returns whether it has added anything.
bool Enumeration::enumerate(bool all) {
  const std::uint32_t before = state_.instances.size();
  const Inhabitants known = state_.inhabitants();
  const std::uint32_t most = 1 + ++enumerations_ / 2;
  bool more = true;
  for (std::uint32_t effort = kFirstEffort * most;
       more && effort < UINT32_MAX / 4 && state_.instances.size() == before && !state_.context.budget.exhausted();
       effort *= 4) {
    more = false;
    for (Quantifier* active : state_.active) {
      const bool favoured = !active->has_triggers();
      if (all || favoured) more = active->enumerate(known, favoured ? kUntriggeredShare * most : most, effort) || more;
    }
    more = more && all && state_.min_put_off == kNoGeneration && !state_.host.is_paused();
  }
  enumerated_ += state_.instances.size() - before;
  return state_.instances.size() > before;
}

}  // namespace

std::unique_ptr<Strategy> make_enumeration(State& state) { return std::make_unique<Enumeration>(state); }

}  // namespace probant::quantifiers
