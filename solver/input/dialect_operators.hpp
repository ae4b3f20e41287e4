// The operators that verifiers write for z3 and cvc5, each as standard ones (proofs/FORMAT.md, section 15).
//
// They are not among `operators()`: a name is looked up here only if it has no other meaning, so none is taken from a
// script. Faults are thrown as a `SyntaxError` without a place.
#pragma once

#include <string_view>

#include "solver/input/operators.hpp"

namespace probant::input {

/// Whether there is one of this name that is written with indices, or one without.
bool is_dialect_operator(std::string_view name, bool is_indexed);
Term apply_dialect_operator(std::string_view name, const Application& application);

}  // namespace probant::input
