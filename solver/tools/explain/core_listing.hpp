// The members of a core, in the places and words of the input.
#pragma once

#include <string_view>
#include <vector>

#include "solver/tools/explain/account.hpp"
#include "solver/tools/explain/notation.hpp"

namespace probant::tools::explain {

/// One for each of `parts`, with different names. Only the first `limit` get a text. `source` is the input itself.
std::vector<Given> list_core(const Question& question, const Subset& parts, const Reading& reading, Notation& notation,
                             const input::Translation& translation, std::string_view source, std::size_t limit);

}  // namespace probant::tools::explain
