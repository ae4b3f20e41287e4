// A process that outlives this one just long enough to kill the process groups that it has left behind.
//
// The groups stand in shared memory. The watchdog sleeps on a pipe that nobody writes, and wakes when the last writing
// end closes. A new child holds that end until its exec, and enters its group before, so no moment is uncovered.
#pragma once

#include <sys/types.h>

#include <atomic>
#include <cstddef>

#include "solver/base/system.hpp"

namespace probant::tools {

class Watchdog {
 public:
  using Slot = std::atomic<pid_t>;  // a process group, or 0
  static constexpr std::size_t kSlots = 4096;

  Watchdog();
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;
  ~Watchdog();

  Slot& free_slot();

 private:
  Slot* slots_ = nullptr;
  Descriptor lifeline_;
  pid_t id_ = 0;
};

}  // namespace probant::tools
