#include "solver/sat/restarts.hpp"

#include <bit>

namespace probant::sat {

namespace {

constexpr std::uint64_t kLubyUnit = 1024;
constexpr std::uint64_t kMinInterval = 2;

}  // namespace

void RestartPolicy::set_modes(Modes modes, bool stable_first) {
  modes_ = modes;
  stable_ = modes == Modes::Both ? stable_first : modes == Modes::Stable;
  schedule_restart();
}

void RestartPolicy::restarted() {
  ++restarts_;
  if (stable_) {
    // Knuth's reluctant doubling.
    const bool peak = (luby_index_ & (0 - luby_index_)) == luby_value_;
    luby_index_ += peak ? 1 : 0;
    luby_value_ = peak ? 1 : 2 * luby_value_;
  }
  schedule_restart();
}

void RestartPolicy::schedule_restart() {
  next_restart_ = conflicts_ + (stable_ ? kLubyUnit * luby_value_ : kMinInterval + std::bit_width(restarts_) / 4);
}

void RestartPolicy::switch_mode(std::uint64_t ticks) {
  if (switches_ == 0) first_mode_ticks_ = ticks;
  const std::uint64_t round = ++switches_ / 2 + 1;
  next_switch_ = ticks + first_mode_ticks_ * round * round;
  stable_ = !stable_;
  luby_index_ = luby_value_ = 1;
  schedule_restart();
}

}  // namespace probant::sat
