// The problems of one run of a gate.
#pragma once

#include <string>
#include <vector>

#include "solver/tools/gate/path_names.hpp"
#include "solver/tools/gate/report.hpp"

namespace probant::tools::gate {

struct Request;

struct Selection {
  explicit Selection(const Request& request);

  PathNames names;
  std::vector<std::string> found;     // under the paths
  std::vector<std::string> included;  // those of all shards
  std::vector<std::string> problems;  // those of this one
  std::vector<std::string> stems;     // of their files in the evidence, which no two shards share
  Shard shard;
  std::vector<std::string> notices;
};

}  // namespace probant::tools::gate
