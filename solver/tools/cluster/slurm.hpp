// Slurm, through its commands alone: scontrol, sinfo, sbatch, squeue and scancel. Failures are `FileError`.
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
std::optional<Site> find_slurm(const std::vector<std::string>& sbatch_options);

/// The clusters that these options, or else the environment, let sbatch choose from. Empty for the default one.
std::set<std::string> named_clusters(const std::vector<std::string>& sbatch_options);

/// After which a command of Slurm's is taken to hang, and killed.
struct TimeLimits {
  double query_seconds = 60;
  /// If the queue is full, sbatch tries 15 more times. It sleeps for 120 s in all, and each try may take 10 s.
  double submit_seconds = 600;
};

/// This user's jobs of one name. A name, unlike a number, is known before sbatch returns, and to a later run.
class Jobs {
 public:
  struct Array {
    /// As in `17_3`, or `17_3 on west`: each cluster counts for itself.
    [[nodiscard]] std::string element(std::size_t index) const;

    std::string number;
    std::string cluster;  // empty for the default one
  };

  struct Queue {
    std::set<std::string> elements;  // those that have not ended, as `Array::element` names them
    std::size_t pending = 0;
    std::string reason;  // why one is pending
  };

  /// `options` are for sbatch. They come after `--output`, which they may replace.
  Jobs(std::string name, std::vector<std::string> options, TimeLimits limits = {})
      : name_(std::move(name)), options_(std::move(options)), limits_(limits) {}

  /// If this fails, the array may have been queued all the same.
  Array submit(const std::string& script, std::size_t elements, const std::string& output);
  /// The array that runs this script, if it is in the queue.
  std::optional<Array> find(const std::string& script);
  /// On the clusters of the arrays that were submitted or found.
  Queue list();
  /// Wherever sbatch may have put them, and on the clusters `also`.
  void cancel(std::set<std::string> also = {});

 private:
  /// The lines that squeue prints about jobs.
  std::vector<std::string> query(const std::string& cluster, const std::string& format);
  /// Those that sbatch may choose.
  [[nodiscard]] std::set<std::string> candidates() const;

  std::string name_;
  std::vector<std::string> options_;
  TimeLimits limits_;
  std::set<std::string> used_;  // clusters
  Processes queries_;
  Processes changes_{false};  // cut short, sbatch could still queue its jobs after they were cancelled
};

}  // namespace probant::tools::cluster
