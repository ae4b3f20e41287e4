// What the operators of the Core theory mean, and declared functions.
#pragma once

#include "solver/terms/operators.hpp"

namespace probant::euf {

Signature is_truth;
Signature is_call;
Signature is_element;
Signature is_ite;
Signature is_disjunction;
Signature is_distinct;
Signature is_equation;

Evaluator evaluate_or;
Evaluator evaluate_equal;
Evaluator evaluate_ite;
Evaluator evaluate_distinct;

Printer print_variable;
Printer print_element;

}  // namespace probant::euf
