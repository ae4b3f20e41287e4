// The limits of one query. Every loop that can run long spends steps here, and stops when told to.
//
// Steps count work (a conflict, a decision, a pivot), never time, so a step limit is deterministic. The clock and the
// memory in use are read only once in many steps, but more often while steps are slow, as on huge numbers.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <string_view>

namespace probant {

/// 0 is no limit.
struct Limits {
  double seconds = 0;
  std::uint64_t megabytes = 0;
  std::uint64_t steps = 0;
};

enum class Stop : std::uint8_t { None, Timeout, Memory, Steps, Interrupted };

/// As `(get-info :reason-unknown)` gives it.
std::string_view describe(Stop stop);

class Budget {
 public:
  /// Starts a query.
  void start(const Limits& limits);

  /// Returns false once the query must stop.
  bool spend(std::uint64_t steps = 1) {
    steps_ += steps;
    return steps_ < next_poll_ || poll();
  }
  /// Literals that the theories have heard. They count only after `count_propagation`.
  void spend_on_literals(std::uint64_t literals) {
    if (!counts_propagation_) return;
    literals_ += literals;
    spend(literals_ / kLiteralsInStep);
    literals_ %= kLiteralsInStep;
  }
  /// For a search that takes turns with others, and in which one decision can propagate through everything.
  void count_propagation() { counts_propagation_ = true; }
  /// Ends the query for a limit that was noticed elsewhere.
  void end(Stop stop) {
    stop_ = stop;
    next_poll_ = 0;
  }
  [[nodiscard]] bool exhausted() const { return stop_ != Stop::None; }
  [[nodiscard]] Stop stop() const { return stop_; }
  [[nodiscard]] std::uint64_t steps() const { return steps_; }
  /// The greater of the shares of its steps and of its time that the query has taken until now.
  [[nodiscard]] double share_used() const;

  /// Called whenever the clock is read, to show progress; returning false interrupts the query.
  void set_observer(std::function<bool()> observer) { observer_ = std::move(observer); }

 private:
  static constexpr std::uint64_t kLiteralsInStep = 16;

  bool poll();
  Stop exceeded_limit();

  Limits limits_;
  std::chrono::steady_clock::time_point started_;
  std::chrono::steady_clock::time_point memory_read_;
  std::uint64_t steps_ = 0;
  std::uint64_t next_poll_ = 0;
  std::chrono::steady_clock::time_point clock_read_;
  std::uint64_t stride_ = 1;  // steps between readings of the clock, if there is a limit on time
  bool counts_propagation_ = false;
  std::uint64_t literals_ = 0;  // that are not yet a step
  Stop stop_ = Stop::None;
  std::function<bool()> observer_;
};

}  // namespace probant
