// The relaxation method (Agmon; Motzkin and Schoenberg), one leaf at a time, for long chains of constraints. Their
// basis has a dense inverse, so the tableau grows quadratically; this works on the sums as they were given.
//
// A sum that violates a bound pushes one of its leaves until it holds. That may break the next sum, and so a wave runs
// down the chain, as in the method of Bellman and Ford. If the wave turns back, or runs on and on, then the sums that
// pushed last, added up from the latest to the first, may be a contradiction. It is tested exactly.
//
// Leaves stay within their bounds, and integer leaves stay integers. The method is incomplete: it gives up after work
// in proportion to the size of the sums.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/theories/arithmetic/constraints.hpp"

namespace probant::arithmetic {

class Relaxation {
 public:
  enum class Outcome : std::uint8_t { Solved, Refuted, GaveUp };

  explicit Relaxation(const Constraints& constraints);

  /// Tries to decide the bounds that hold. Fills the empty `conflict` if it refutes them.
  Outcome run(Premises& conflict);
  /// Once solved, the value of each leaf, by variable.
  [[nodiscard]] const std::vector<DeltaRational>& point() const { return values_; }
  /// Summands visited so far.
  [[nodiscard]] std::uint64_t work() const { return work_; }

 private:
  struct Use {
    Variable sum;
    const Rational* coefficient;
  };

  /// The last move of a leaf.
  struct Push {
    std::uint64_t time = 0;  // 0 if there was none
    Use by{};
    bool up = false;
  };

  struct Move {
    const Summand* part = nullptr;
    DeltaRational change;
  };

  [[nodiscard]] BoundId violated_bound(Variable variable, const DeltaRational& value) const;
  [[nodiscard]] DeltaRational change_towards(BoundId violated, const Summand& part) const;
  std::size_t count_broken(Variable sum, const Move& move);
  Move choose_move(BoundId violated);
  [[nodiscard]] bool turns_back(Variable sum, const Move& move) const;
  void make(Variable sum, const Move& move);
  bool refute(BoundId violated, Premises& conflict);

  const Constraints& constraints_;
  std::vector<DeltaRational> values_;   // of leaves, and of sums with a bound
  std::vector<std::vector<Use>> uses_;  // of each leaf in those sums, the newest first
  std::vector<Push> pushes_;
  std::vector<Variable> suspects_;  // a stack of sums, among them all that violate a bound
  std::size_t turn_ = 0;            // the summands take turns, so a long sum is not read from its start for each move
  std::uint64_t time_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace probant::arithmetic
