// Holds a report that was read from a manifest against the files of its evidence.
#pragma once

#include <cstddef>
#include <string>

#include "solver/tools/gate/report.hpp"

namespace probant::tools::gate {

/// Judges each problem again, and adds a fault for each digest or answer that the files do not bear out. A notice
/// counts the problems whose inputs are neither kept nor at their paths.
void confirm(Report& report, const std::string& evidence, std::size_t jobs);

}  // namespace probant::tools::gate
