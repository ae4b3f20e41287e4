// A theory in the form that the SAT encoding grounds.
#pragma once

#include "solver/finite/settings.hpp"
#include "solver/finite/structure.hpp"

namespace probant::finite {

/// The same visible models, with at most one cell in each literal. If the settings say so, it has no cancellation laws,
/// and clauses with many variables are split over new hidden predicates.
Theory relational_form(const Theory& theory, const Structure& structure, const Settings& settings, Watch watch);

}  // namespace probant::finite
