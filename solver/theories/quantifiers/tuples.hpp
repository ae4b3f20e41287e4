// Goes through tuples of terms in the order of Reynolds, Barbosa and Fontaine: all tuples of the first n terms before
// any with the next.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "solver/theories/quantifiers/conflict_based.hpp"

namespace probant::quantifiers {

/// Returns some places such that a tuple that agrees with this one on them needs no visit; or nothing, to stop.
using TupleVisitor = std::function<std::optional<VariableSet>(Terms tuple)>;

/// No range is empty. Returns whether it was stopped.
bool visit_tuples(std::span<const Terms> ranges, const TupleVisitor& visit);

}  // namespace probant::quantifiers
