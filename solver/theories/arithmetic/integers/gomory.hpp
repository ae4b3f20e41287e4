// Cuts from one row of the tableau, whose basic variable is integral and has a fractional value.
#pragma once

#include <optional>

#include "solver/theories/arithmetic/integers/splits.hpp"
#include "solver/theories/arithmetic/simplex/tableau.hpp"

namespace probant::arithmetic {

/// The GCD test: a conflict, if the row's fixed part is no multiple of what divides all other coefficients.
std::optional<Cut> divisibility_conflict(const Constraints& constraints, const Tableau& tableau, RowId id);
/// Gomory's mixed-integer cut. There is none if a variable that matters is not at a bound.
std::optional<Cut> gomory_cut(const Constraints& constraints, const Tableau& tableau, RowId id);

}  // namespace probant::arithmetic
