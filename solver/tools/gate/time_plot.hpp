// Each problem's time, from the quickest to the slowest, on a logarithmic scale.
#pragma once

#include <string>

#include "solver/tools/gate/report.hpp"

namespace probant::tools::gate {

/// As SVG, with the classes `passed` and `failed`. There must be a problem.
std::string time_plot(const Report& report);

}  // namespace probant::tools::gate
