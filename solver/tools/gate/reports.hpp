// A gate's report as files, besides JSON. docs/gate.md describes each.
#pragma once

#include <string>

#include "solver/tools/gate/report.hpp"

namespace probant::tools::gate {

std::string junit_report(const Report& report);
/// One page that loads nothing.
std::string html_report(const Report& report);
/// SARIF 2.1.0.
std::string sarif_report(const Report& report);
/// Workflow commands, which GitHub Actions turns into annotations if a step prints them.
std::string github_report(const Report& report);

}  // namespace probant::tools::gate
