// What the operators on bit-vectors mean. A value is a number from 0 to 2^width - 1.
#pragma once

#include "solver/terms/operators.hpp"

namespace probant::bitvectors {

Signature is_concat;
Signature is_extract;
Signature is_repeat;
Signature is_unary;
Signature is_binary;
Signature is_to_int;
Signature is_from_int;
Signature is_comparison;
Signature is_bit;

Evaluator evaluate_concat;
Evaluator evaluate_extract;
Evaluator evaluate_not;
Evaluator evaluate_and;
Evaluator evaluate_or;
Evaluator evaluate_xor;
Evaluator evaluate_add;
Evaluator evaluate_subtract;
Evaluator evaluate_multiply;
Evaluator evaluate_divide;
Evaluator evaluate_remainder;
Evaluator evaluate_shift_left;
Evaluator evaluate_shift_right;
Evaluator evaluate_shift_right_signed;
Evaluator evaluate_from_int;
Evaluator evaluate_repeat;
Evaluator evaluate_less_equal;
Evaluator evaluate_bit;
Evaluator evaluate_to_int;

Printer print_extract;
Printer print_repeat;
Printer print_from_int;

SortPrinter print_word_sort;

const ScalarSort& words();

}  // namespace probant::bitvectors
