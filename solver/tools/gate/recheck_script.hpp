// A manifest as a shell script, by which an assessor needs no part of Probant but the checker.
#pragma once

#include <string>

#include "solver/tools/gate/report.hpp"

namespace probant::tools::gate {

/// If `origin` is not empty, it leads from the evidence to the folder in which the gate ran. Inputs are then looked for
/// there if they are not in the working folder.
std::string recheck_script(const Report& report, const std::string& origin);

}  // namespace probant::tools::gate
