// The model of a verified certificate, for a reader.
#pragma once

#include <string>
#include <vector>

#include "solver/tools/explain/notation.hpp"

namespace probant::tools::explain {

/// A line for each domain, each constant and each point of a function; at most `limit`, and a note on the rest.
std::string describe_model(const std::string& certificate, Reading& reading, Notation& notation, std::size_t limit);
/// From the `v` lines of a solution.
std::string describe_assignment(const std::string& solution, std::size_t limit);

}  // namespace probant::tools::explain
