// Minimal cores by divide and conquer, as in Junker's QuickXplain, where each refutation's own core discards candidates
// at once and each model may show a member necessary. Smallest cores by implicit hitting sets (Ignatiev, Previti,
// Liffiton and Marques-Silva): every core meets the complement of every satisfiable set, so a least set that meets all
// known complements, if it is unsatisfiable, is a least core.
#include "solver/engine/mus.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>
#include <optional>
#include <utility>

namespace probant {

namespace {

Subset without(const Subset& whole, const Subset& part) {
  Subset rest;
  std::ranges::set_difference(whole, part, std::back_inserter(rest));
  return rest;
}

Subset common(const Subset& one, const Subset& other) {
  Subset both;
  std::ranges::set_intersection(one, other, std::back_inserter(both));
  return both;
}

Subset joined(const Subset& one, const Subset& other) {
  Subset either;
  std::ranges::set_union(one, other, std::back_inserter(either));
  return either;
}

/// Finds a set of bounded size that meets each of a family of sets, by branching on a set with the fewest choices.
class HittingSetSearch {
 public:
  HittingSetSearch(std::uint32_t count, const std::vector<Subset>& family, Budget& budget)
      : family_(family), budget_(budget), states_(count, State::Free), packed_(count) {}

  /// None if there is no such set, or the budget ends.
  std::optional<Subset> find(std::size_t most) {
    while (budget_.spend(1 + family_.size() / kSetsInAStep)) {
      std::size_t needed = 0;
      const Subset* unmet = tightest_unmet(needed);
      if (unmet == nullptr) return chosen();
      if (needed <= most - branches_.size()) branches_.push_back({free_members(*unmet), 0});
      if (!advance()) break;
    }
    return std::nullopt;
  }

 private:
  static constexpr std::size_t kSetsInAStep = 16;
  enum class State : std::uint8_t { Free, Chosen, Barred };

  /// The first `tried` choices are barred, but for the last of them, which is chosen.
  struct Branch {
    Subset choices;
    std::size_t tried;
  };

  [[nodiscard]] Subset free_members(const Subset& set) const {
    Subset members;
    std::ranges::copy_if(set, std::back_inserter(members), [&](std::uint32_t i) { return states_[i] == State::Free; });
    return members;
  }

  /// Also counts unmet sets that share no free member: each of them needs a choice of its own.
  const Subset* tightest_unmet(std::size_t& needed) {
    const Subset* tightest = nullptr;
    std::size_t fewest = SIZE_MAX;
    ++stamp_;
    for (const Subset& set : family_) {
      if (std::ranges::any_of(set, [&](std::uint32_t i) { return states_[i] == State::Chosen; })) continue;
      std::size_t choices = 0;
      bool apart = true;
      for (const std::uint32_t i : set) {
        if (states_[i] != State::Free) continue;
        ++choices;
        apart = apart && packed_[i] != stamp_;
      }
      if (choices < fewest) tightest = &set;
      fewest = std::min(fewest, choices);
      if (!apart) continue;
      ++needed;
      for (const std::uint32_t i : set) packed_[i] = stamp_;
    }
    return tightest;
  }

  /// Makes the next choice, in the deepest branch that has one.
  bool advance() {
    for (; !branches_.empty(); branches_.pop_back()) {
      auto& [choices, tried] = branches_.back();
      if (tried > 0) states_[choices[tried - 1]] = State::Barred;
      if (tried < choices.size()) {
        states_[choices[tried++]] = State::Chosen;
        return true;
      }
      for (const std::uint32_t i : choices) states_[i] = State::Free;
    }
    return false;
  }

  [[nodiscard]] Subset chosen() const {
    Subset members;
    for (const Branch& branch : branches_) members.push_back(branch.choices[branch.tried - 1]);
    std::ranges::sort(members);
    return members;
  }

  const std::vector<Subset>& family_;
  Budget& budget_;
  std::vector<State> states_;
  std::vector<std::uint64_t> packed_;
  std::uint64_t stamp_ = 0;
  std::vector<Branch> branches_;
};

class SmallestCoreSearch {
 public:
  SmallestCoreSearch(std::uint32_t count, Subset core, const SubsetOracle& oracle, Budget& budget)
      : all_(count), best_(std::move(core)), oracle_(oracle), budget_(budget) {
    std::iota(all_.begin(), all_.end(), 0);
  }

  Subset run() {
    best_ = find_mus(best_, [&](const Subset& subset) { return ask(subset); });
    // No core is smaller than `least`.
    for (std::size_t least = 0; least < best_.size() && !stopped_ && !budget_.exhausted();) {
      const auto count = static_cast<std::uint32_t>(all_.size());
      if (const std::optional<Subset> candidate = HittingSetSearch(count, corrections_, budget_).find(least)) {
        refute(*candidate);
      } else {
        ++least;
      }
    }
    return best_;
  }

 private:
  SubsetAnswer ask(const Subset& subset) {
    SubsetAnswer answer = oracle_(subset);
    if (answer.result == sat::Result::Unsat && answer.members.size() < best_.size()) best_ = answer.members;
    stopped_ = stopped_ || answer.result == sat::Result::Unknown;
    return answer;
  }

  /// Either the candidate is a core, or a set is learned that it does not meet. That set is made minimal, by growing
  /// its satisfiable complement, since a small one excludes many more candidates.
  void refute(const Subset& candidate) {
    SubsetAnswer answer = ask(candidate);
    if (answer.result != sat::Result::Sat) return;
    Subset satisfiable = joined(candidate, answer.members);
    for (const std::uint32_t member : without(all_, satisfiable)) {
      if (std::ranges::binary_search(satisfiable, member)) continue;
      const Subset larger = joined(satisfiable, {member});
      answer = ask(larger);
      if (stopped_) return;
      if (answer.result == sat::Result::Sat) satisfiable = joined(larger, answer.members);
    }
    Subset correction = without(all_, satisfiable);
    const auto place = std::ranges::upper_bound(corrections_, correction.size(), {}, &Subset::size);
    corrections_.insert(place, std::move(correction));
  }

  Subset all_;
  Subset best_;
  const SubsetOracle& oracle_;
  Budget& budget_;
  std::vector<Subset> corrections_;  // the shortest first, which packs more of them side by side
  bool stopped_ = false;
};

}  // namespace

Subset find_mus(Subset core, const SubsetOracle& ask) {
  // Invariant: each member of `core` is in a pending group, or is necessary.
  std::vector<Subset> pending = {core};
  Subset necessary;
  while (!pending.empty()) {
    const Subset group = without(common(pending.back(), core), necessary);
    pending.pop_back();
    if (group.empty()) continue;
    SubsetAnswer answer = ask(without(core, group));
    if (answer.result == sat::Result::Unknown) break;
    if (answer.result == sat::Result::Unsat) {
      core = std::move(answer.members);
      continue;
    }
    if (const Subset falsified = without(group, answer.members); falsified.size() == 1) {
      necessary = joined(necessary, falsified);
    }
    if (group.size() == 1) continue;
    const auto middle = group.begin() + static_cast<std::ptrdiff_t>(group.size() / 2);
    pending.emplace_back(group.begin(), middle);
    pending.emplace_back(middle, group.end());
  }
  return core;
}

Subset find_smallest_mus(std::uint32_t count, Subset core, const SubsetOracle& ask, Budget& budget) {
  return SmallestCoreSearch(count, std::move(core), ask, budget).run();
}

}  // namespace probant
