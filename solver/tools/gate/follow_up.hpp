// The runs that a problem gets on this machine after its verdict: one examination, and then a trial for each seed.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/tools/common/processes.hpp"
#include "solver/tools/gate/examination.hpp"
#include "solver/tools/gate/job.hpp"
#include "solver/tools/gate/report.hpp"

namespace probant::tools::gate {

/// The call of a worker, within the limits of a problem.
Invocation invocation_of(const Job& job, const std::string& program, const Limits& limits);

class FollowUp {
 public:
  /// `job` has given the verdict, and the problem is judged. If it `was_solved_here`, that run counts as a trial.
  FollowUp(Problem& problem, Job job, const Conditions& conditions, bool was_solved_here);

  [[nodiscard]] bool is_done() const { return inquiry_.size() == 0 && next_shift_ >= trials_; }
  /// Starts the next run, whose outcome `take` must get.
  void start(Processes& processes, std::size_t tag, const std::string& program) const;
  void take(const Outcome& outcome);

 private:
  Problem& problem_;
  Job job_;
  const Conditions& conditions_;
  Inquiry inquiry_;  // empty once it is answered
  std::uint64_t next_shift_ = 0;
  std::uint64_t trials_;
};

}  // namespace probant::tools::gate
