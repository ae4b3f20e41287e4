// The values that make a query true, as the checker has confirmed them.
#pragma once

#include <string>
#include <vector>

#include "solver/tools/gate/finding.hpp"
#include "solver/tools/gate/subject.hpp"

namespace probant::tools::gate {

/// One insight for each of these queries. Constants come before functions, and those of the goal first.
std::vector<Insight> find_counterexamples(Subject& subject, const std::vector<std::size_t>& positions);

}  // namespace probant::tools::gate
