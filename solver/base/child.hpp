// The one way to start and watch a process. No shell is involved, and a child that is dropped is killed.
#pragma once

#include <sys/types.h>

#include <atomic>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "solver/base/system.hpp"

namespace probant {

struct Launch {
  /// The child gets the parent's descriptor `from` under the number `to`.
  struct Handover {
    int from;
    int to;
  };

  std::vector<std::string> command;  // a program without a slash is looked for on PATH
  std::vector<Handover> descriptors{};
  std::span<const std::string_view> withheld{};  // variables of the environment that it does not inherit
  std::string folder{};                          // the working folder, if not ours
  std::uint64_t megabytes = 0;                   // of address space in each process; 0 for no limit
  bool ignores_interrupts = false;               // a terminal sends Ctrl-C to the child too
  /// If set, the child leads a process group, which ends with it. It writes the group's number here before it runs its
  /// program, starts with the usual handling of signals, and dumps no core.
  std::atomic<pid_t>* group = nullptr;
};

class Child {
 public:
  struct Ending {
    int code = 0;                  // the exit code, or minus the signal
    double processor_seconds = 0;  // with those of the children that it waited for
    std::uint64_t peak_kilobytes = 0;
  };

  Child() = default;
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child() { stop(); }

  /// False if this process ignores SIGCHLD. The system then discards how a child ended, and every code is 0.
  static bool has_exit_codes();

  /// Throws `FileError` if the program cannot be run.
  void start(Launch launch);
  /// Whether it was started, and has not been waited for.
  [[nodiscard]] bool is_started() const { return id_ != 0; }
  /// Whether another process has started it, of which this one is a fork. It is then neither killed nor waited for.
  [[nodiscard]] bool is_inherited() const;
  [[nodiscard]] bool has_exited() const;
  /// A descriptor that becomes readable when it exits. Older kernels have none.
  [[nodiscard]] Descriptor watch_exit() const;

  Ending wait();
  /// Safe in a signal handler.
  void kill() const;
  Ending stop();

 private:
  std::atomic<pid_t> id_ = 0;
  pid_t parent_ = 0;
  std::atomic<pid_t>* group_ = nullptr;
};

}  // namespace probant
