// Solves and checks one problem of a gate.
//
// Without an evidence folder the checker follows the search, as in any run. With one, the certificate is trimmed and
// stored first, and the checker reads that very file: what was verified is what is kept.
#pragma once

#include "solver/tools/common/processes.hpp"
#include "solver/tools/gate/finding.hpp"
#include "solver/tools/gate/job.hpp"

namespace probant::tools::gate {

/// The last line that it prints is the finding. So that what is known survives a time-out, one more comes before any
/// search, and then, if progress is wanted, a line with a digit for the verdict of each query.
[[noreturn]] void decide(const Job& job);
/// Of a process that ran `decide`, however it ended.
Finding read_finding(const Outcome& outcome);

}  // namespace probant::tools::gate
