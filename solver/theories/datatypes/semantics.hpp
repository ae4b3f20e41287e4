// What constructors and selectors mean. A value is a constructor applied to values.
#pragma once

#include "solver/terms/operators.hpp"

namespace probant::datatypes {

Signature is_construction;
Signature is_selection;

Evaluator evaluate_selector;

}  // namespace probant::datatypes
