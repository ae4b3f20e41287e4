// Runs many problems, each in a limited process, here or on a cluster, and collects their verdicts.
//
// A verdict of `sat` or `unsat` always comes from a checker on this machine. The nodes of a cluster only leave
// certificates in the evidence folder, where they are treated like those of an earlier run.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "solver/tools/cluster/runner.hpp"
#include "solver/tools/gate/finding.hpp"

namespace probant::tools::gate {

struct Request {
  std::vector<std::string> problems;
  std::optional<Verdict> expected;
  std::string evidence;  // the folder, or empty
  bool wants_digests = false;
  std::size_t jobs = 0;  // 0 for one a processor
  double seconds = 0;    // of each problem, as is the next
  std::uint64_t megabytes = 0;
  std::uint64_t steps = 0;  // of each query
  std::uint64_t seed = 0;
  cluster::Settings cluster;
};

class Console;

Report run(const Request& request, Console& console);

}  // namespace probant::tools::gate
