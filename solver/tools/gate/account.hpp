// The words in which every report tells of a query.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "solver/tools/gate/report.hpp"

namespace probant::tools::gate {

/// Its failure or else its answer, and what is known of its hypotheses.
std::string outcome_of(const Query& query);
/// What follows that: the counterexample, the core, the requirements. Of each list, at most `limit` lines.
std::vector<std::string> details_of(const Problem& problem, const Query& query, std::size_t limit = SIZE_MAX);
/// Whether it passes, but is fragile or may be vacuous.
bool deserves_warning(const Query& query);
/// Whether it fails for a reason of its own, and not only as one that the run did not come to.
bool is_culprit(const Query& query);
/// `path:line`, or as much of that as it has.
std::string place_of(const Fault& fault);

enum class Telling : std::uint8_t { Failures, Concerns, All };

/// A line for each query that is to be told of, with its details indented. `limit` also bounds their number. There is
/// none if it would only repeat the problem's verdict.
std::vector<std::string> account_of(const Problem& problem, Telling telling, std::size_t limit = SIZE_MAX);

}  // namespace probant::tools::gate
