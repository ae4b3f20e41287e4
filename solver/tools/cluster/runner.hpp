// Runs tasks as Slurm job arrays over a shared folder, or on this machine where there is no Slurm.
//
// A task is a command. How it ended is stored in the folder, atomically, under a digest of the task; so a run that is
// started again with the same folder and tasks takes up the results that are there. A result only says that the task
// has ended: the caller checks what it wrote, and calls `retry` if that is missing or refused.
#pragma once

#include <cstddef>
#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "solver/tools/common/processes.hpp"

namespace probant::tools::cluster {

struct Settings {
  bool slurm = false;  // use Slurm if this machine has it
  std::vector<std::string> sbatch_options;
  std::size_t jobs = 0;      // tasks at once without Slurm; 0 for one a processor
  std::size_t batch = 0;     // tasks in one element of an array; 0 to size it from the scheduler's delay
  std::size_t attempts = 3;  // of each task
};

struct Result {
  std::size_t tag = 0;
  Outcome outcome;
  std::string loss;  // if not empty, every attempt was killed or lost, and this says how the last one was
};

class Backend;
class Store;
struct Task;

/// Failures are `FileError`. Make an `InterruptGuard` first, so that Ctrl-C cancels the jobs.
class Runner {
 public:
  /// All nodes must see `folder`, this program and the tasks' files under the same paths. The folder is made if need
  /// be, and left for the caller to remove after success. Jobs that a killed run left for it are cancelled.
  /// If Slurm is asked for and absent, a line on standard error says so.
  Runner(const std::string& folder, const Settings& settings);
  Runner(const Runner&) = delete;
  Runner& operator=(const Runner&) = delete;
  /// Cancels what is left.
  ~Runner();

  [[nodiscard]] bool uses_slurm() const { return uses_slurm_; }
  /// The most tasks that could run at once: the cluster's processors, or the local jobs.
  [[nodiscard]] std::size_t processors() const;
  /// For a progress line, as in `2 batches run, 7 wait (Resources)`.
  [[nodiscard]] std::string status() const;

  /// May be called at any time; the next wait submits. Each task needs a tag of its own. `inputs` stands for what the
  /// task reads, such as a digest: a stored result counts only if that is the same too.
  void add(std::size_t tag, Invocation invocation, std::string_view inputs = "");
  /// Runs again a task that a wait has returned. False if its attempts are used up.
  bool retry(std::size_t tag);
  /// Those that were added or retried, and that no wait has returned since.
  [[nodiscard]] std::size_t unfinished() const { return unfinished_; }
  /// The next to end. There must be one. A task that is killed or lost is run again unasked.
  Result wait();
  /// None if none ends in that time.
  std::optional<Result> wait_for(double seconds);

 private:
  std::size_t attempts_;
  bool uses_slurm_ = false;
  std::unique_ptr<Store> store_;
  std::unordered_map<std::size_t, std::unique_ptr<Task>> tasks_;
  std::unique_ptr<Backend> backend_;
  std::deque<Result> resumed_;
  std::size_t unfinished_ = 0;
};

}  // namespace probant::tools::cluster
