// The theory of extensional arrays, by lemmas on demand.
#pragma once

#include <memory>

#include "solver/theories/composite_theory.hpp"

namespace probant {

std::unique_ptr<CompositeTheory> make_arrays(Context& context, EGraph& graph);

}  // namespace probant
