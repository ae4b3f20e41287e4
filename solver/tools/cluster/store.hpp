// The shared folder, which is all that the submitting process and the nodes have in common.
//
//   clusters             those on which sbatch has said that it queued an array, one a line
//   results/KEY          how a task ended
//   arrays/A/job.sh      the script of job array A
//   arrays/A/N.tasks     the batch of its element N, a task a line, to be run in this order
//   arrays/A/N.started   appears when that element starts
//   arrays/A/N.log       what Slurm and the element printed
#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <string>

#include "solver/tools/common/processes.hpp"

namespace probant::tools::cluster {

struct Task {
  /// The key and the invocation.
  [[nodiscard]] std::string line() const;

  std::string key;
  Invocation invocation;
  std::size_t tag = 0;
  std::size_t attempts = 0;
};

class Store {
 public:
  explicit Store(const std::string& folder);

  /// For the submitting process: makes the folder, and keeps other runs out.
  void claim();
  /// Absolute.
  [[nodiscard]] const std::string& folder() const { return folder_; }
  /// Makes the folder of a new array, and returns its path.
  [[nodiscard]] std::string new_array() const;
  /// Where runs with this folder have queued jobs, apart from the default cluster.
  [[nodiscard]] std::set<std::string> clusters() const;
  void add_cluster(const std::string& name) const;
  /// Before results are looked for.
  void refresh() const;

  /// None if it is absent or damaged.
  [[nodiscard]] std::optional<Outcome> read_result(const Task& task) const;
  void write_result(const Task& task, const Outcome& outcome) const;
  void remove_result(const Task& task) const;

 private:
  [[nodiscard]] std::string result_path(const Task& task) const { return folder_ + "/results/" + task.key; }

  std::string folder_;
  Descriptor lock_;
};

/// What an element of an array does on its node. `batch` is the path of its files, without their extensions.
void run_batch(const std::string& folder, const std::string& batch);

}  // namespace probant::tools::cluster
