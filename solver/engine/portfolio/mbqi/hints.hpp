// Quasi-macros: what a quantifier suggests that a function should be, where no ground term says otherwise.
//
// From `x > 0 => f(x, 3) > g(x)` comes `f(x, y) = g(x) + 1 if x > 0 and y = 3`. A hint is only a guess, which the
// candidate model is then checked with.
#pragma once

#include <vector>

#include "solver/engine/portfolio/mbqi/index_sets.hpp"
#include "solver/terms/linear_forms.hpp"

namespace probant::mbqi {

/// Its variables are `Bound`, as in a definition of the function, or of the array with one index.
struct Hint {
  Symbol symbol;
  Term guard;
  Term value;
};

std::vector<Hint> find_hints(TermTable& terms, LinearForms& forms, const IndexSets::Shape& shape);

}  // namespace probant::mbqi
