// What a model has chosen beyond the values of declared symbols, as far as the truth of some formulas rests on it.
//
// The walk follows a justification: one true argument of a true `or`, and the branch of an `ite` that is taken. So a
// division or selector that is guarded does not count. Under a quantifier every case counts.
#pragma once

#include <vector>

#include "solver/terms/model.hpp"

namespace probant {

struct OpenChoices {
  /// Applications of a division to 0, of a selector to a value of another constructor, or of an operator on floats to
  /// values at which the standard leaves it open.
  std::vector<Term> applications;
  /// Whether quantifiers or arrays can tell the sizes of the declared sorts.
  bool sizes = false;
};

/// The model makes the formulas true.
OpenChoices find_open_choices(TermTable& terms, Model& model, Terms assertions);

}  // namespace probant
