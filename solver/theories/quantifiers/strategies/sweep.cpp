// Sweeps, which go through the tuples of the first few terms and add the instances that are false when every unknown
// atom is.
//
// Problems of plain first-order logic have no patterns to say what matters, and matching can run away from a short
// refutation among those terms. So there the two take turns.
#include <algorithm>

#include "solver/theories/quantifiers/strategies/strategy.hpp"

namespace probant::quantifiers {

namespace {

constexpr std::uint64_t kFirstMatchingTurn = 2000;  // steps
constexpr std::uint32_t kSweepEffort = 1 << 16;

class Sweep final : public Strategy {
 public:
  using Strategy::Strategy;

  void start_query() override {
    sweeping_ = false;
    turn_ = kFirstMatchingTurn;
    turn_end_ = 0;
    swept_terms_ = 1;
  }
  bool check(Effort effort) override { return effort == Effort::Standard && is_turn_to_sweep() && sweep(); }
  void report(Statistics& statistics) const override { statistics.add("quantifiers.swept", swept_); }

 private:
  bool is_turn_to_sweep();
  bool sweep();

  bool sweeping_ = false;
  std::uint64_t turn_ = 0;  // in steps, like the next
  std::uint64_t turn_end_ = 0;
  std::size_t swept_terms_ = 0;  // of each sort
  std::uint64_t swept_ = 0;
};

bool Sweep::is_turn_to_sweep() {
  const std::uint64_t now = state_.context.budget.steps();
  if (now < turn_end_) return sweeping_;
  const Options& options = state_.context.options;
  sweeping_ = !sweeping_ && options.enumerate != 0 && options.conflict_based != 0 && !state_.active.empty() &&
              state_.active_pars.empty() && std::ranges::all_of(state_.active, &Quantifier::is_first_order);
  if (!sweeping_ && turn_end_ != 0) turn_ += turn_ / 2;
  // A round of matching can run far past the end of its turn.
  turn_end_ = now + turn_ + (sweeping_ ? now - turn_end_ : 0);
  return sweeping_;
}

/// Returns whether it has added anything.
bool Sweep::sweep() {
  if (state_.activate()) return true;
  const std::uint32_t before = state_.instances.size();
  const Inhabitants all = state_.inhabitants();
  const auto most = static_cast<std::uint32_t>(1 + (kMaxInstancesInRound + before / 8) /
                                                       std::max<std::size_t>(state_.active.size(), 1));
  for (bool more = true; more && state_.context.budget.steps() < turn_end_ && state_.context.budget.spend();
       ++swept_terms_) {
    more = false;
    Inhabitants first;
    for (const auto& [sort, terms] : all) {
      first[sort].assign(terms.begin(),
                         terms.begin() + static_cast<std::ptrdiff_t>(std::min(terms.size(), swept_terms_)));
      more = more || terms.size() > swept_terms_;
    }
    for (Quantifier* active : state_.active) active->refute_default(first, most, kSweepEffort);
    if (state_.instances.size() > before) break;
  }
  swept_ += state_.instances.size() - before;
  sweeping_ = state_.instances.size() > before;
  return sweeping_;
}

}  // namespace

std::unique_ptr<Strategy> make_sweep(State& state) { return std::make_unique<Sweep>(state); }

}  // namespace probant::quantifiers
