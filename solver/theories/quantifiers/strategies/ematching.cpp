// E-matching: instances from the matches of triggers, with conflict-based instantiation.
//
// Conflicting and propagating instances go first. The others wait in a queue, and are taken up to the limit on their
// generation, each quantifier in turn, so a matching loop starves nothing.
#include <algorithm>
#include <vector>

#include "solver/theories/quantifiers/strategies/strategy.hpp"

namespace probant::quantifiers {

namespace {

constexpr Generation kReserveLimit = 4 * kStep;  // from which the triggers in reserve come in although matches are left
constexpr int kPropagatingBonus = 2 * kStep;
constexpr int kMaxPasses = 16;

class EMatching final : public Strategy {
 public:
  using Strategy::Strategy;

  void start_query() override { with_reserve_ = false; }
  bool check(Effort effort) override;
  void report(Statistics& statistics) const override {
    statistics.add("quantifiers.conflicting", conflicting_);
    statistics.add("quantifiers.propagating", propagating_);
  }

 private:
  struct Choice {
    std::uint64_t rank;
    Quantifier* quantifier;
    std::uint32_t candidate;
  };

  bool run_round(bool thorough);
  bool take_candidates();

  std::vector<Choice> choices_;
  bool with_reserve_ = false;
  std::uint64_t conflicting_ = 0;
  std::uint64_t propagating_ = 0;
};

bool EMatching::check(Effort effort) {
  if (effort == Effort::Standard) return run_round(false);
  if (effort != Effort::Thorough) return false;
  if (run_round(true)) return true;
  if (with_reserve_ || (!state_.is_dry() && state_.limit < kReserveLimit)) return false;
  with_reserve_ = true;
  return run_round(true);
}

/// Returns whether it has added anything.
bool EMatching::run_round(bool thorough) {
  // An instance that is relevant again needs no search, only another pass.
  bool again = true;
  for (int pass = 0; again && pass < kMaxPasses && state_.context.budget.spend(); ++pass) {
    bool added = state_.mark_relevant();
    state_.index.rebuild();
    for (const auto& [left, right] : state_.index.congruent_leaves())
      added = state_.host.propose_equality(left, right) || added;
    const Quantifier::Round round{++state_.round, state_.limit, with_reserve_, thorough};
    again = false;
    for (Quantifier* active : state_.active) again = active->collect(round) || again;
    const std::uint32_t before = state_.instances.size();
    again = take_candidates() || again;
    const ReadOverWrite::Outcome reads = state_.read_over_write.complete(state_.matcher.array_sorts(), state_.limit);
    again = again || reads.revived;
    state_.min_put_off = std::min(state_.min_put_off, reads.min_put_off);
    if (added || state_.instances.size() > before) return true;
  }
  return false;
}

/// Returns whether any was due.
bool EMatching::take_candidates() {
  choices_.clear();
  state_.min_put_off = kNoGeneration;
  bool conflict = false;
  for (Quantifier* active : state_.active) {
    const std::size_t first = choices_.size();
    for (std::uint32_t number = 0; number < active->candidates().size(); ++number) {
      const auto [start, anchors, cost, verdict, taken] = active->candidates()[number];
      if (verdict == Verdict::Entailed) continue;
      if (verdict != Verdict::Conflicting &&
          cost > state_.limit + (verdict == Verdict::Propagating ? kPropagatingBonus : 0)) {
        state_.min_put_off = std::min(state_.min_put_off, cost);
        continue;
      }
      conflict = conflict || verdict == Verdict::Conflicting;
      choices_.push_back({static_cast<std::uint64_t>(verdict) << 48 | cost, active, number});
    }
    // A quantifier's n-th candidate goes before any other's next.
    const auto own = std::span(choices_).subspan(first);
    std::ranges::stable_sort(own, {}, &Choice::rank);
    for (std::uint64_t turn = 0; turn < own.size(); ++turn) own[turn].rank |= turn << 16;
  }
  std::ranges::stable_sort(choices_, {}, &Choice::rank);
  for (const Choice& choice : std::span(choices_).first(std::min(choices_.size(), kMaxInstancesInRound))) {
    const Verdict verdict = choice.quantifier->candidates()[choice.candidate].verdict;
    if (conflict && verdict == Verdict::Open) break;
    conflicting_ += verdict == Verdict::Conflicting ? 1 : 0;
    propagating_ += verdict == Verdict::Propagating ? 1 : 0;
    choice.quantifier->take(choice.candidate);
  }
  return !choices_.empty();
}

}  // namespace

std::unique_ptr<Strategy> make_ematching(State& state) { return std::make_unique<EMatching>(state); }

}  // namespace probant::quantifiers
