// Lets limits reach work that has no result half way, such as a translation: it is ended by an exception.
#pragma once

#include <cstddef>
#include <exception>
#include <functional>
#include <utility>

#include "solver/base/budget.hpp"

namespace probant {

struct LimitReached : std::exception {
  explicit LimitReached(Stop why) : stop(why) {}

  Stop stop;
};

/// Is told of work that spends no steps as it goes, in units of about the making of a term. It may throw.
using WorkWatch = std::function<void(std::size_t work)>;

/// A handle, to be passed by value. Its steps are no search's, so the budget should have no limit on steps.
class Watch {
 public:
  /// Of no limits.
  Watch() = default;
  explicit Watch(Budget& budget) : budget_(&budget) {}
  /// For work within a search, whose steps it must not spend. The other watch must outlive this one.
  explicit Watch(const WorkWatch* other) : other_(other) {}

  /// A step is about as much work as making a term. Throws `LimitReached`.
  void note(std::uint64_t steps = 1) const {
    if (budget_ != nullptr && !budget_->spend(steps)) throw LimitReached(budget_->stop());
    if (other_ != nullptr) (*other_)(steps);
  }
  /// Reads the limits now.
  void check() const {
    constexpr std::uint64_t kStepsToForceReading = 1000;
    note(kStepsToForceReading);
  }

 private:
  Budget* budget_ = nullptr;
  const WorkWatch* other_ = nullptr;
};

/// Lets such work within a search go on for a number of that search's steps.
class Allowance {
 public:
  struct Spent : std::exception {};
  static constexpr std::uint64_t kUnlimited = UINT64_MAX / 2;
  static constexpr std::size_t kWorkInStep = 64;

  explicit Allowance(Budget& budget)
      : on_work_([this, &budget](std::size_t work) {
          work_ += work;
          if (work_ < kWorkInStep) return;
          const std::uint64_t steps = std::exchange(work_, work_ % kWorkInStep) / kWorkInStep;
          if (!budget.spend(steps) || steps > left_) throw Spent();
          left_ -= steps;
        }) {}
  Allowance(const Allowance&) = delete;
  Allowance& operator=(const Allowance&) = delete;

  /// In place of what is left.
  void grant(std::uint64_t steps) { left_ = steps; }
  /// It throws `Spent` at the end of the allowance, or of the budget.
  [[nodiscard]] Watch watch() const { return Watch(&on_work_); }

 private:
  WorkWatch on_work_;
  std::size_t work_ = 0;  // that is not yet a step
  std::uint64_t left_ = 0;
};

}  // namespace probant
