// Hands the equations that define functions to the rewriter, which computes their calls on values.
#include "solver/engine/passes/passes.hpp"
#include "solver/engine/rewrite/call_rules.hpp"
#include "solver/engine/rewrite/rewriter.hpp"

namespace probant::passes {

std::size_t collect_equations(PassContext& context, Batch& batch) {
  std::size_t count = 0;
  for (const Fact& fact : batch.facts) count += context.rewriter.calls().add_equation(fact) ? 1 : 0;
  return count;
}

}  // namespace probant::passes
