// The sorts and the text of binders. `Model` evaluates them, since they need more than the values of their arguments.
#pragma once

#include "solver/terms/operators.hpp"

namespace probant::quantifiers {

Signature is_forall;
Signature is_par;
Signature is_choice;
Signature is_pattern_list;

Printer print_bound;
Printer print_choice;

SortPrinter print_parameter;

}  // namespace probant::quantifiers
