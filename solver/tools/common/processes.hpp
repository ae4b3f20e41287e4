// Runs other programs, one or several at once, within limits, and collects what they print. No shell is involved.
//
// Each child leads a process group, which is killed when the child ends, runs out of time or is given up. If this
// process dies, even by SIGKILL, a watchdog kills the groups.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "solver/base/system.hpp"
#include "solver/tools/common/watchdog.hpp"

namespace probant::tools {

struct Invocation {
  std::vector<std::string> command;               // a program without a slash is looked for on PATH
  double seconds = 0;                             // by the clock; 0 for no limit
  std::uint64_t megabytes = 0;                    // of address space in each process; 0 for no limit
  std::string input_path{};                       // standard input; if empty, there is none
  std::string folder{};                           // the working folder, if not ours
  std::size_t kept_bytes = std::size_t{1} << 28;  // of each stream; the rest is dropped
};

struct Outcome {
  [[nodiscard]] bool succeeded() const { return code == 0 && !timed_out; }
  /// As in `exit code 1`, `signal 11 (Segmentation fault)` or `time-out`.
  [[nodiscard]] std::string describe_end() const;

  int code = 0;  // the exit code, or minus the signal
  bool timed_out = false;
  bool truncated = false;  // a stream was longer than `kept_bytes`
  std::string out;
  std::string err;
  double seconds = 0;            // by the clock
  double processor_seconds = 0;  // with those of the children that it waited for
  std::uint64_t peak_kilobytes = 0;
};

class Processes {
 public:
  struct Finished {
    std::size_t tag;
    Outcome outcome;
  };

  /// Under an `InterruptGuard`, a wait throws `Interrupted` at Ctrl-C, unless these processes do the cleaning up.
  explicit Processes(bool interruptible = true);
  Processes(const Processes&) = delete;
  Processes& operator=(const Processes&) = delete;
  /// Kills what still runs.
  ~Processes();

  /// `tag` is the caller's name for it. Throws `FileError` if the program cannot be started.
  void start(std::size_t tag, const Invocation& invocation);
  /// Those that were started, and that no wait has returned.
  [[nodiscard]] std::size_t running() const { return children_.size(); }
  /// The next to end. There must be one.
  Finished wait();
  /// None if none ends in that time.
  std::optional<Finished> wait_for(double seconds);

 private:
  struct Running;

  void serve(double deadline);

  Watchdog watchdog_;
  Descriptor interrupts_;
  std::vector<std::unique_ptr<Running>> children_;
};

/// Runs one program to its end. For many short runs, keeping a `Processes` saves a fork each.
Outcome run_process(const Invocation& invocation);
/// The processors that this process may use.
std::size_t available_processors();
/// The absolute path of the running program, with links resolved.
std::string own_program();

}  // namespace probant::tools
