// Reads a definition by cases out of an axiom, which is how verifiers write a function with a precondition or a
// `match`.
//
// From `n >= 0 => ite(n = 0, f(n) = 1, f(n) = n + f(n - 1))` comes `f(n) = ite(n < 0, otherwise, ite(n = 0, 1, ...))`.
// Where the cases overlap, the axiom may say more than the definition, so it must still be proved of a model.
#pragma once

#include <optional>

#include "solver/terms/definitions.hpp"

namespace probant::mbqi {

struct Cases {
  TermDefinition definition;
  Term otherwise;  // a new constant, which stands in the body where no case applies
};

std::optional<Cases> as_cases(TermTable& terms, Term formula);

}  // namespace probant::mbqi
