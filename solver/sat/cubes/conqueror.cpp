#include "solver/sat/cubes/conqueror.hpp"

#include "solver/sat/opening.hpp"

namespace probant::sat::cubes {

std::unique_ptr<Conqueror> make_conqueror(const Fork& fork) {
  Core& core = fork.solver.core();
  const bool by_tree = core.extension == nullptr && fork.assumptions.empty() && prefers_lookahead(core);
  return by_tree ? make_tree_conqueror(fork) : make_learning_conqueror(fork);
}

}  // namespace probant::sat::cubes
