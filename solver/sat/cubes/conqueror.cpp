#include "solver/sat/cubes/conqueror.hpp"

#include "solver/sat/opening.hpp"

namespace probant::sat::cubes {

std::unique_ptr<Conqueror> make_conqueror(const Fork& fork, Seat seat) {
  Core& core = fork.solver.core();
  if (seat.index != 0) core.random = Random(core.random.next() + seat.index);
  const bool by_tree = core.extension == nullptr && fork.assumptions.empty() && prefers_lookahead(core);
  return by_tree ? make_tree_conqueror(fork, seat) : make_learning_conqueror(fork, seat);
}

}  // namespace probant::sat::cubes
