// The passes, each in a file of its own that opens with its idea. One that keeps nothing between runs is a function.
#pragma once

#include "solver/engine/passes/pass.hpp"

namespace probant::passes {

std::size_t expand_closed_domains(PassContext& context, Batch& batch);
std::size_t break_symmetry(PassContext& context, Batch& batch);
std::size_t collect_equations(PassContext& context, Batch& batch);
std::size_t refute_pigeonholes(PassContext& context, Batch& batch);
std::size_t sum_up_case_tables(PassContext& context, Batch& batch);
std::unique_ptr<Pass> make_common_equalities(PassContext& context);
std::unique_ptr<Pass> make_solved_equalities(PassContext& context);
std::size_t convert_pseudo_boolean(PassContext& context, Batch& batch);
std::size_t bound_case_ranges(PassContext& context, Batch& batch);

}  // namespace probant::passes
