// The theory of algebraic datatypes.
#pragma once

#include <memory>

#include "solver/theories/composite_theory.hpp"

namespace probant {

std::unique_ptr<CompositeTheory> make_datatypes(Context& context, EGraph& graph);

}  // namespace probant
