// The further runs that say more about a problem's answers: counterexamples, cores, and whether a proof is vacuous.
//
// They have a process of their own, after the verdict, so that they cannot cost it. Each is checked like any run.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "solver/tools/common/processes.hpp"
#include "solver/tools/gate/finding.hpp"
#include "solver/tools/gate/job.hpp"

namespace probant::tools::gate {

/// Queries are given by their positions, in ascending order.
struct Inquiry {
  template <typename Self, typename Record>
  static void fields(Self& self, Record& record) {
    record(self.digests, self.queries, self.for_counterexample, self.for_core, self.for_vacuity, self.goal_patterns);
  }

  [[nodiscard]] std::size_t size() const { return for_counterexample.size() + for_core.size() + for_vacuity.size(); }

  std::vector<std::string> digests;  // that the input had, if they are known
  std::size_t queries = 0;           // likewise
  std::vector<std::size_t> for_counterexample;
  std::vector<std::size_t> for_core;
  std::vector<std::size_t> for_vacuity;
  std::vector<std::string> goal_patterns;
};

/// Reads the record of an inquiry from standard input. Whenever it knows more of a query, it prints a line.
[[noreturn]] void examine(const Job& job);
/// Of a process that ran `examine`, however it ended.
void read_insights(const Outcome& outcome, const Inquiry& inquiry, std::vector<Query>& queries);

}  // namespace probant::tools::gate
