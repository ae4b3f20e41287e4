// A report as JSON, in format 1, which docs/evidence.md describes. Keys are only ever added to it.
#pragma once

#include <string>

#include "solver/tools/gate/report.hpp"

namespace probant::tools::gate {

/// A problem a line. It has no times, so that the same inputs and verdicts give the same bytes.
std::string manifest(const Report& report);
/// The manifest, and what belongs to this run alone.
std::string json_report(const Report& report);
/// The part of the manifest in which shards must agree.
std::string json_conditions(const Conditions& conditions);

/// Of either kind. Throws `FileError`, with the place of a fault in the text.
Report read_manifest(const std::string& path);

}  // namespace probant::tools::gate
