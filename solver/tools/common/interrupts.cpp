#include "solver/tools/common/interrupts.hpp"

#include <poll.h>
#include <sys/signalfd.h>

#include <cerrno>
#include <chrono>
#include <cmath>

#include "solver/input/error.hpp"

namespace probant::tools {

namespace {

/// A signal that the caller has chosen to ignore, as nohup does, stays ignored.
sigset_t ending_signals() {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction action {};
    if (sigaction(signal, nullptr, &action) == 0 && action.sa_handler != SIG_IGN) sigaddset(&signals, signal);
  }
  return signals;
}

}  // namespace

InterruptGuard::InterruptGuard() {
  const sigset_t signals = ending_signals();
  pthread_sigmask(SIG_BLOCK, &signals, &before_);
}

InterruptGuard::~InterruptGuard() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

Descriptor watch_interrupts() {
  const sigset_t signals = ending_signals();
  Descriptor watch(signalfd(-1, &signals, SFD_CLOEXEC));
  if (!watch.is_open()) throw FileError("cannot watch for signals", errno);
  return watch;
}

void pause_for(double seconds) {
  const Descriptor watch = watch_interrupts();
  pollfd event{watch.number(), POLLIN, 0};
  if (poll(&event, 1, static_cast<int>(std::ceil(seconds * 1000))) > 0) throw Interrupted();
}

double clock_seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

}  // namespace probant::tools
