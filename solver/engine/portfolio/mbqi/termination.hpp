// Finds a measure by which the calls of recursive definitions descend.
//
// The candidates are the parameters, their sizes and the differences of the sides of comparisons, alone and in
// lexicographic pairs. Functions that call each other may also get a rank.
#pragma once

#include <optional>
#include <vector>

#include "solver/engine/portfolio/mbqi/prover.hpp"

namespace probant::mbqi {

/// A formula and the refutation of its negation.
using Theorem = std::pair<Term, proof::Nested>;

/// Gives the group its measures, and returns the proofs that it descends; or none.
std::optional<std::vector<Theorem>> prove_termination(TermTable& terms, Prover& prover, DefinitionGroup& group);

}  // namespace probant::mbqi
