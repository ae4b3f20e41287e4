#include "solver/tools/common/watchdog.hpp"

#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <span>

#include "solver/input/error.hpp"

namespace probant::tools {

namespace {

constexpr std::size_t kSlotBytes = Watchdog::kSlots * sizeof(Watchdog::Slot);

void close_all_but_input() {
#ifdef SYS_close_range
  if (syscall(SYS_close_range, 1U, ~0U, 0U) == 0) return;
#endif
  constexpr int kUsualDescriptors = 1 << 14;
  for (int descriptor = 1; descriptor < kUsualDescriptors; ++descriptor) close(descriptor);
}

[[noreturn]] void keep_watch(int lifeline, std::span<Watchdog::Slot> slots) {
  setsid();  // what kills our parent's group spares us
  sigset_t all;
  sigfillset(&all);
  sigprocmask(SIG_SETMASK, &all, nullptr);
  dup2(lifeline, STDIN_FILENO);
  close_all_but_input();
  char byte = 0;
  while (read(STDIN_FILENO, &byte, 1) < 0 && errno == EINTR) {
  }
  for (const Watchdog::Slot& slot : slots) {
    if (const pid_t group = slot; group > 0) kill(-group, SIGKILL);
  }
  _exit(0);
}

}  // namespace

Watchdog::Watchdog() {
  Pipe pipe = Pipe::make();
  void* memory = mmap(nullptr, kSlotBytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw FileError("cannot start a process", errno);
  slots_ = static_cast<Slot*>(memory);
  id_ = fork();
  if (id_ == 0) keep_watch(pipe.reading.number(), {slots_, kSlots});
  if (const int error = errno; id_ < 0) {
    munmap(slots_, kSlotBytes);
    throw FileError("cannot start a process", error);
  }
  lifeline_ = std::move(pipe.writing);
}

Watchdog::~Watchdog() {
  lifeline_.close();
  while (waitpid(id_, nullptr, 0) < 0 && errno == EINTR) {
  }
  munmap(slots_, kSlotBytes);
}

Watchdog::Slot& Watchdog::free_slot() {
  for (Slot& slot : std::span(slots_, kSlots)) {
    if (slot == 0) return slot;
  }
  throw FileError("cannot run more than " + std::to_string(kSlots) + " processes at once");
}

}  // namespace probant::tools
