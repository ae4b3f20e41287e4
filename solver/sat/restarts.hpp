// When to restart, and when to change between the two modes of search (Oh; Biere and Fleury).
//
// Focused mode restarts as soon as recent learned clauses have a higher LBD than usual (Audemard and Simon), which
// suits refutations. Stable mode restarts rarely, by the sequence of Luby et al., which suits models. They get equal
// work.
#pragma once

#include <array>
#include <cstdint>

namespace probant::sat {

/// An exponential moving average, which is the plain mean while it has seen few values.
class Average {
 public:
  explicit Average(double window) : window_(window) {}
  void add(double sample) {
    if (count_ < window_) weight_ = 1 / ++count_;
    value_ += (sample - value_) * weight_;
  }
  [[nodiscard]] double value() const { return value_; }

 private:
  double window_;
  double count_ = 0;
  double weight_ = 1;
  double value_ = 0;
};

class RestartPolicy {
 public:
  enum class Modes : std::uint8_t { Focused = 1, Stable, Both };

  void set_modes(Modes modes, bool stable_first);
  [[nodiscard]] bool stable() const { return stable_; }

  void learned(std::uint32_t lbd) {
    ++conflicts_;
    if (stable_) return;
    fast_lbd_.add(lbd);
    slow_lbd_.add(lbd);
  }
  [[nodiscard]] bool restart_due() const {
    return conflicts_ >= next_restart_ && (stable_ || fast_lbd_.value() > kRestartMargin * slow_lbd_.value());
  }
  void restarted();

  /// `ticks` counts the work of the search alone.
  [[nodiscard]] bool switch_due(std::uint64_t ticks) const {
    return modes_ == Modes::Both && (switches_ == 0 ? conflicts_ >= kFirstModeConflicts : ticks >= next_switch_);
  }
  void switch_mode(std::uint64_t ticks);

  [[nodiscard]] std::uint64_t count() const { return restarts_; }

 private:
  static constexpr double kRestartMargin = 1.1;
  static constexpr std::uint64_t kFirstModeConflicts = 1000;

  void schedule_restart();

  Modes modes_ = Modes::Both;
  bool stable_ = false;
  std::uint64_t conflicts_ = 0;
  std::uint64_t restarts_ = 0;
  std::uint64_t next_restart_ = 0;
  Average fast_lbd_{33};
  Average slow_lbd_{1e5};
  std::uint64_t luby_index_ = 1;
  std::uint64_t luby_value_ = 1;
  std::uint64_t switches_ = 0;
  std::uint64_t first_mode_ticks_ = 0;
  std::uint64_t next_switch_ = 0;
};

}  // namespace probant::sat
