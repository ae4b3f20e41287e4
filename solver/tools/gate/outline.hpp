// The queries of an input, with their names, lines and stated answers.
#pragma once

#include <string_view>
#include <vector>

#include "solver/input/translation.hpp"
#include "solver/tools/gate/finding.hpp"

namespace probant::tools::gate {

/// From the tokens alone, up to any that make no sense. A zero byte must follow the script.
///
/// A query is named by the label of its goal, which is its last assumption or else the last assertion, if that is new
/// since the previous query. Failing that, it is named by the last `echo` since then.
std::vector<Query> outline_script(std::string_view script);
/// One query, at the conjecture or else at the last formula.
std::vector<Query> outline_translation(const input::Translation& translation);

}  // namespace probant::tools::gate
