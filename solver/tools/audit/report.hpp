// The bug report for a fault.
#pragma once

#include <string>

#include "solver/tools/audit/examiner.hpp"

namespace probant::tools::audit {

/// The smallest trial found in the time for shrinking whose first fault is like that of `trial`.
Trial shrink_fault(Examiner& examiner, const Settings& settings, const Trial& trial);
/// As in `from 200 assertions (9000 bytes) to 2 (140 bytes)`.
std::string describe_shrinking(const Trial& original, const Trial& small);
/// Writes a new folder, named after the input at `path`, and returns its path.
std::string write_report(Examiner& examiner, const Settings& settings, const std::string& path, const Trial& original,
                         const Trial& small);

}  // namespace probant::tools::audit
