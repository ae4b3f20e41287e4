// Many satisfiable formulas yield to the simplest plan: give every variable the same value, in the order of their
// numbers or against it, and let propagation overrule where it must (Biere's lucky phases).
#pragma once

#include "solver/sat/core.hpp"

namespace probant::sat {

/// At level 0, propagated. If a plan works, saves its model as the phases and returns true.
bool try_lucky_phases(Core& core);

}  // namespace probant::sat
