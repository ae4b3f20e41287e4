// Makes scripts from what Why3 has printed, and decides claims under them.
#pragma once

#include "tests/why3/driver.hpp"

namespace probant::test {

using Task = std::vector<Command>;

Driver without_removals(Driver driver);
bool is_assertion(const Command& command);
std::string formula_of(const Command& command);
/// Whether it defines a function that has no mapping, and so is true by construction.
bool is_own_definition(const Task& task, std::size_t i);
/// Defines the driver's `round` of this name. Past the format it is `beyond`, a term over `m` and `x`.
std::string modelled_round(const std::string& name, const std::string& beyond);
/// The declarations, and the values of constants. With `in_model`, the functions without a mapping are the model's.
std::string declarations(const Task& task, bool in_model);
/// Probant decides; z3 gets what is left, which is mostly nonlinear. Both have a limit on steps.
bool follows(const std::string& premises, std::string formula);
/// The assertions whose names match.
std::string premises(const Task& task, const std::string& names);
/// The definitions, by the library, of the functions without a mapping that a text uses.
std::string definitions_for(const Task& task, std::string text);

/// Whether all its variables are floats or modes.
bool is_over_floats(const std::string& formula);
/// The checker evaluates it on all values. The premises must define all that it uses.
bool is_true(const std::string& premises, const std::string& formula);

}  // namespace probant::test
