#include "solver/base/budget.hpp"

#include <algorithm>
#include <utility>

#include "solver/base/memory_use.hpp"

namespace probant {

namespace {

constexpr std::uint64_t kStepsBetweenPolls = 128;
constexpr std::chrono::milliseconds kTimeBetweenPolls{2};  // if steps are slow
constexpr std::chrono::milliseconds kTimeBetweenMemoryReadings{5};

}  // namespace

std::string_view describe(Stop stop) {
  switch (stop) {
    case Stop::Timeout: return "timeout";
    case Stop::Memory: return "memout";
    case Stop::Steps: return "resourceout";
    case Stop::Interrupted: return "interrupted";
    case Stop::None: break;
  }
  return "incomplete";
}

void Budget::start(const Limits& limits) {
  limits_ = limits;
  started_ = std::chrono::steady_clock::now();
  clock_read_ = started_;
  stride_ = 1;
  memory_read_ = {};
  steps_ = 0;
  next_poll_ = 0;
  stop_ = Stop::None;
}

double Budget::share_used() const {
  const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - started_).count();
  return std::max(limits_.steps == 0 ? 0 : static_cast<double>(steps_) / static_cast<double>(limits_.steps),
                  limits_.seconds == 0 ? 0 : seconds / limits_.seconds);
}

bool Budget::poll() {
  if (stop_ == Stop::None) stop_ = exceeded_limit();
  if (stop_ != Stop::None) return false;
  next_poll_ = steps_ + (limits_.seconds == 0 ? kStepsBetweenPolls : stride_);
  if (limits_.steps != 0) next_poll_ = std::min(next_poll_, limits_.steps + 1);
  return true;
}

Stop Budget::exceeded_limit() {
  if (limits_.steps != 0 && steps_ > limits_.steps) return Stop::Steps;
  if (observer_ && !observer_()) return Stop::Interrupted;
  if (limits_.seconds == 0 && limits_.megabytes == 0) return Stop::None;
  const auto now = std::chrono::steady_clock::now();
  stride_ = now - std::exchange(clock_read_, now) > kTimeBetweenPolls ? 1 : std::min(2 * stride_, kStepsBetweenPolls);
  if (limits_.seconds != 0 && std::chrono::duration<double>(now - started_).count() > limits_.seconds) {
    return Stop::Timeout;
  }
  if (limits_.megabytes != 0 && now - memory_read_ > kTimeBetweenMemoryReadings) {
    memory_read_ = now;
    if (resident_kilobytes() / 1024 > limits_.megabytes) return Stop::Memory;
  }
  return Stop::None;
}

}  // namespace probant
