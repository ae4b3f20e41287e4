// Forgets learned clauses, in three tiers by LBD (Audemard and Simon; Oh).
#pragma once

#include <cstdint>

#include "solver/sat/formula.hpp"

namespace probant::sat {

/// At any level, after propagation. Removes most of the redundant clauses that were not used lately, those of the
/// greatest LBD first, and returns their number.
std::uint64_t reduce(Formula& formula);

}  // namespace probant::sat
