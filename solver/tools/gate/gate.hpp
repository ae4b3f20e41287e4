// Runs many problems, each in a limited process, here or on a cluster, and collects their verdicts.
//
// A verdict of `sat` or `unsat` always comes from a checker on this machine. The nodes of a cluster only leave
// certificates in the evidence folder, where they are treated like those of an earlier run.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "solver/tools/cluster/runner.hpp"
#include "solver/tools/gate/report.hpp"
#include "solver/tools/gate/selection.hpp"

namespace probant::tools::gate {

struct Request {
  std::vector<std::string> paths;
  Conditions conditions;  // but for the programs
  Shard shard;            // its index and count
  std::string evidence;   // the folder; it is empty if there is none, as are the next two
  std::string baseline;
  std::string known_failures;
  bool wants_digests = false;
  std::size_t jobs = 0;  // 0 for one a processor
  cluster::Settings cluster;
};

class Console;

Report run(const Request& request, const Selection& selection, Console& console);

}  // namespace probant::tools::gate
