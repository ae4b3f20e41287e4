// z3's parameters, as verifiers set them by `set-option` or as `name=value` on the command line.
#pragma once

#include <optional>
#include <string_view>

#include "solver/input/command.hpp"

namespace probant::input {

/// None if nothing is known of the name. One that only steers z3's search or printing gives `Option::Ignored`.
/// Throws a `SyntaxError` without a place if the value is malformed, or would change what a script means.
std::optional<command::SetOption> read_parameter(std::string_view name, std::string_view value);

}  // namespace probant::input
