// What the operators on integers and reals mean.
#pragma once

#include "solver/terms/operators.hpp"

namespace probant::arithmetic {

Signature is_comparison;
Signature is_difference;
Signature is_sum_or_product;
Signature is_real_division;
Signature is_integer_division;
Signature is_to_real;
Signature is_to_int;
Signature is_algebraic;

Evaluator evaluate_less_equal;
Evaluator evaluate_add;
Evaluator evaluate_subtract;
Evaluator evaluate_multiply;
Evaluator evaluate_divide;
Evaluator evaluate_div;
Evaluator evaluate_mod;
Evaluator evaluate_to_real;
Evaluator evaluate_to_int;

const ScalarSort& integers();
const ScalarSort& reals();

}  // namespace probant::arithmetic
