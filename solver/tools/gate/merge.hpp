// Joins the evidence of the shards of a gate into what one run would have left.
//
// The shards' manifests are claims. Each certificate is checked again wherever its input is at hand.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "solver/tools/gate/report.hpp"

namespace probant::tools::gate {

/// A shard that is missing, given twice or of another gate is a fault of the report. `jobs` is 0 for one a processor.
Report merge(const std::vector<std::string>& folders, const std::string& evidence, std::size_t jobs);

}  // namespace probant::tools::gate
