// Which problems a gate runs, and which of their verdicts let it pass.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "solver/tools/gate/path_names.hpp"
#include "solver/tools/gate/report.hpp"

namespace probant::tools::gate {

/// Whether the shell pattern matches a run of the path's components.
bool matches_path(const std::string& pattern, const std::string& path);

/// Sets the failure of each query and the problem's shortfall, from the verdicts and the insights.
void judge(Problem& problem, Expectation expected);

/// Marks the queries of `problem` that `trial` shows to be fragile. The trial may be the problem's own run.
void mark_fragile(Problem& problem, const Problem& trial, std::uint64_t seed_shift, const Conditions& conditions);

class KnownFailures {
 public:
  KnownFailures() = default;
  /// `problems` are all that there are, also those that are excluded or in other shards. Throws `FileError`.
  KnownFailures(const std::string& file, const std::vector<std::string>& problems);

  /// One for each line that names no problem.
  [[nodiscard]] const std::vector<Fault>& faults() const { return faults_; }
  void excuse(Problem& problem) const;

 private:
  std::map<std::string, std::string> reasons_;
  std::vector<Fault> faults_;
};

}  // namespace probant::tools::gate
