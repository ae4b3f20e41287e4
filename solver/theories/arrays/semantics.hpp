// What the operators on arrays mean. A value is a chain of stores over a constant array.
#pragma once

#include "solver/terms/operators.hpp"

namespace probant::arrays {

Signature is_select;
Signature is_store;
Signature is_constant_array;
Signature is_diff;

Evaluator evaluate_select;

Printer print_constant_array;

}  // namespace probant::arrays
