// E-matching: instances from the matches of triggers, with conflict-based instantiation.
//
// Conflicting and propagating instances go first. The others wait in a queue, and are taken up to the limit on their
// generation, each quantifier in turn, so a matching loop starves nothing.
//
// A long proof may be a chain, in which each instance brings the term for the next. To raise the limit for each link
// would take for ever. So whenever it rises, the deepest instances get a turn in which their descendants have no limit.
// The turn ends at once if they branch out, and is longer the next time if they never did.
#include <algorithm>
#include <vector>

#include "solver/theories/quantifiers/strategies/strategy.hpp"

namespace probant::quantifiers {

namespace {

constexpr Generation kReserveLimit = 4 * kStep;  // from which the triggers in reserve come in although matches are left
constexpr Generation kChainLimit = 128 * kStep;  // with patterns only, from which chains get turns
constexpr int kMaxPasses = 16;
constexpr int kMaxRootMisses = 4;
constexpr std::size_t kMaxChains = 8;
constexpr std::uint64_t kFirstChainTurn = 256;  // steps
constexpr std::uint64_t kLastChainTurn = 1 << 18;

class EMatching final : public Strategy {
 public:
  using Strategy::Strategy;

  void start_query() override {
    with_reserve_ = false;
    floor_ = kNoGeneration;
    deepest_ = 0;
    chain_turn_ = kFirstChainTurn;
  }
  bool check(Effort effort) override;
  void report(Statistics& statistics) const override {
    statistics.add("quantifiers.conflicting", conflicting_);
    statistics.add("quantifiers.propagating", propagating_);
    statistics.add("quantifiers.chained", chained_);
  }

 private:
  struct Choice {
    std::uint64_t rank;
    Quantifier* quantifier;
    std::uint32_t candidate;
  };

  bool follow_chain();
  bool run_round(bool thorough);
  bool take_candidates(std::span<Quantifier* const> awake);

  std::vector<Choice> choices_;
  Window window_;                     // of the last round
  Generation floor_ = kNoGeneration;  // during the turn of chains
  Generation deepest_ = 0;
  int root_misses_ = 0;           // rounds at the root that found nothing, in a row
  std::uint64_t chain_turn_ = 0;  // in steps, like the next
  std::uint64_t turn_end_ = 0;
  std::uint64_t chained_ = 0;
  bool with_reserve_ = false;
  std::uint64_t conflicting_ = 0;
  std::uint64_t propagating_ = 0;
};

bool EMatching::check(Effort effort) {
  if (effort == Effort::Root || effort == Effort::Standard) return run_round(false);
  if (effort == Effort::Chain) return follow_chain();
  const bool may_go_deep =
      state_.context.options.patterns_only != 0 ? state_.limit > kChainLimit : effort == Effort::Full;
  if (may_go_deep && chain_turn_ <= kLastChainTurn && !state_.is_dry()) {
    floor_ = std::max(state_.limit, deepest_ / 2);
    root_misses_ = 0;
    turn_end_ = state_.context.budget.steps() + chain_turn_;
  }
  if (effort != Effort::Thorough) return false;
  if (run_round(true)) return true;
  if (with_reserve_ || (!state_.is_dry() && state_.limit < kReserveLimit)) return false;
  with_reserve_ = true;
  return run_round(true);
}

/// A round at the root forgets what was matched above it, so it is given up for chains that need decisions.
bool EMatching::follow_chain() {
  if (floor_ == kNoGeneration || root_misses_ == kMaxRootMisses) return false;
  root_misses_ = run_round(false) ? 0 : root_misses_ + 1;
  return root_misses_ == 0;
}

/// Returns whether it has added anything.
bool EMatching::run_round(bool thorough) {
  // An instance that is relevant again needs no search, only another pass.
  bool again = true;
  for (int pass = 0; again && pass < kMaxPasses && state_.context.budget.spend(); ++pass) {
    bool added = state_.activate();
    state_.index.start_round();
    for (const auto& [left, right] : state_.index.take_congruent_leaves())
      added = state_.host.propose_equality(left, right) || added;
    if (floor_ != kNoGeneration && state_.context.budget.steps() >= turn_end_) {
      floor_ = kNoGeneration;
      chain_turn_ *= 4;
    }
    const Window last = std::exchange(window_, {state_.limit, floor_, state_.ceiling()});
    const bool all = window_.limit > last.limit || window_.floor < last.floor || thorough;
    const std::vector<Quantifier*> awake = state_.take_agenda(all);
    again = false;
    for (Quantifier* active : awake) again = active->collect({window_, with_reserve_, thorough}) || again;
    const std::uint32_t before = state_.instances.size();
    again = take_candidates(awake) || again;
    const ReadOverWrite::Outcome reads =
        state_.read_over_write.complete(state_.agenda.array_sorts(), state_.limit, all);
    again = again || reads.revived;
    state_.min_put_off = std::min(state_.min_put_off, reads.min_put_off);
    if (added || state_.instances.size() > before) return true;
  }
  return false;
}

/// Returns whether any was due.
bool EMatching::take_candidates(std::span<Quantifier* const> awake) {
  choices_.clear();
  state_.min_put_off = kNoGeneration;
  bool conflict = false;
  for (Quantifier* active : awake) {
    const std::size_t first = choices_.size();
    state_.min_put_off = std::min(state_.min_put_off, active->min_put_off());
    for (const std::uint32_t number : active->due()) {
      const Candidate& candidate = active->candidate(number);
      conflict = conflict || candidate.verdict == Verdict::Conflicting;
      choices_.push_back({static_cast<std::uint64_t>(candidate.verdict) << 60 | candidate.cost, active, number});
    }
    // A quantifier's n-th candidate goes before any other's next.
    const auto own = std::span(choices_).subspan(first);
    std::ranges::stable_sort(own, {}, &Choice::rank);
    for (std::uint64_t turn = 0; turn < own.size(); ++turn) own[turn].rank |= turn << 32;
  }
  const auto is_link = [&](const Choice& choice) {
    const Candidate& candidate = choice.quantifier->candidate(choice.candidate);
    return candidate.cost > std::max(window_.limit, window_.floor) && candidate.verdict != Verdict::Conflicting;
  };
  if (floor_ != kNoGeneration && static_cast<std::size_t>(std::ranges::count_if(choices_, is_link)) > kMaxChains) {
    floor_ = kNoGeneration;
    std::erase_if(choices_, is_link);
    if (choices_.empty()) return true;
  }
  std::ranges::stable_sort(choices_, {}, &Choice::rank);
  for (const Choice& choice : std::span(choices_).first(std::min(choices_.size(), kMaxInstancesInRound))) {
    const Verdict verdict = choice.quantifier->candidate(choice.candidate).verdict;
    if (conflict && verdict == Verdict::Open) break;
    conflicting_ += verdict == Verdict::Conflicting ? 1 : 0;
    propagating_ += verdict == Verdict::Propagating ? 1 : 0;
    if (is_link(choice)) {
      ++chained_;
      deepest_ = std::max(deepest_, choice.quantifier->candidate(choice.candidate).cost);
    }
    choice.quantifier->take(choice.candidate);
  }
  return !choices_.empty();
}

}  // namespace

std::unique_ptr<Strategy> make_ematching(State& state) { return std::make_unique<EMatching>(state); }

}  // namespace probant::quantifiers
