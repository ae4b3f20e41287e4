// The literals that make formulas true in a model.
#pragma once

#include <vector>

#include "solver/terms/model.hpp"

namespace probant::mbqi {

/// For formulas without quantifiers that are true in the model. The literals are true in it too, and imply the
/// formulas. They have no `ite`, no `distinct`, and no formula but `true` or `false` as an argument. Of a disjunction
/// it takes an argument for which `is_costly` is false, if it can.
std::vector<Term> implicant(TermTable& terms, Model& model, Terms formulas, const std::function<bool(Term)>& is_costly);

}  // namespace probant::mbqi
