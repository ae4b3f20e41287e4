// Ctrl-C as an exception, so that destructors clean up before the process ends.
//
// The signals that ask a process to end are blocked, and never consumed. A wait that sees one pending throws. Once the
// stack has unwound to the guard, the signal is let through and takes its usual course.
#pragma once

#include <csignal>
#include <stdexcept>

#include "solver/base/system.hpp"

namespace probant::tools {

class Interrupted : public std::runtime_error {
 public:
  Interrupted() : std::runtime_error("interrupted") {}
};

/// Holds back SIGINT, SIGTERM and SIGHUP. Make it before what needs cleaning up, and before any thread.
class InterruptGuard {
 public:
  InterruptGuard();
  InterruptGuard(const InterruptGuard&) = delete;
  InterruptGuard& operator=(const InterruptGuard&) = delete;
  ~InterruptGuard();

 private:
  sigset_t before_{};
};

/// A descriptor that is readable while a guard holds back a signal.
Descriptor watch_interrupts();
/// Sleeps, or throws `Interrupted`. With 0 seconds it only tests.
void pause_for(double seconds);
/// Seconds on a clock that never goes back.
double clock_seconds();

}  // namespace probant::tools
