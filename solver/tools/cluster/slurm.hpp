// Slurm, through its commands alone: scontrol, sinfo, sbatch, squeue and scancel. Failures are `input::FileError`.
#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "solver/tools/common/processes.hpp"

namespace probant::tools::cluster {

/// What the size of a batch depends on. The defaults are Slurm's.
struct Site {
  /// From what `scontrol show config` and `sinfo -h -o %C` print.
  static Site read(std::string_view configuration, std::string_view processor_counts);

  /// Enough batches to use every processor; beyond that, only so many that each runs much longer than it takes to
  /// start; and never more than an array may have.
  [[nodiscard]] std::size_t count_batches(std::size_t tasks, double task_seconds) const;

  std::size_t array_limit = 1001;
  std::size_t processors = 1;
  double delay_seconds = 3;  // that the scheduler may let pass before it looks at a batch job
};

/// None if Slurm is not installed or has no configuration. A controller that does not answer is a failure.
std::optional<Site> find_slurm();

/// This user's jobs of one name. A name, unlike a number, is known before sbatch returns, and to a later run.
class Jobs {
 public:
  struct Queue {
    std::set<std::string> elements;  // as in `17_3`: those that have not ended
    std::size_t pending = 0;
    std::string reason;  // why one is pending
  };

  explicit Jobs(std::string name) : name_(std::move(name)) {}

  /// Returns the array's number. `options` come after `--output`, which they may replace.
  std::string submit(const std::string& script, std::size_t elements, const std::string& output,
                     const std::vector<std::string>& options);
  Queue list();
  void cancel();

 private:
  std::string name_;
  Processes queries_;
  Processes changes_{false};  // cut short, sbatch could still queue its jobs after they were cancelled
};

}  // namespace probant::tools::cluster
