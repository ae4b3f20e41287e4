// A gate's report as files. docs/gate.md describes each.
#pragma once

#include <string>

#include "solver/tools/gate/finding.hpp"

namespace probant::tools::gate {

/// JSON with a problem a line. It has no times, so that the same inputs and verdicts give the same bytes.
std::string manifest(const Report& report);
/// The manifest, and what belongs to this run alone.
std::string json_report(const Report& report);
std::string junit_report(const Report& report);
/// One page that loads nothing.
std::string html_report(const Report& report);

}  // namespace probant::tools::gate
