// Expands the quantifiers of a problem that lists the elements of its sorts.
//
// A sort is closed by an assertion `forall x. x = c1 or ... or x = cn` over constants. If every variable ranges over a
// closed sort, a quantifier is the conjunction of its instances at those constants, and no other instance is ever
// needed. The closing assertion itself is instantiated at the cells `f(ci, cj, ...)` of each function, so that every
// term equals a constant by congruence. These clauses are what symmetry breaking looks for; on them it is the least
// number heuristic of finite model search (Zhang and Zhang).
#pragma once

#include <optional>
#include <vector>

#include "solver/base/budget.hpp"
#include "solver/engine/tseitin.hpp"

namespace probant {

/// Consequences of the assertions with which their quantifiers can be taken for mere atoms. None if a variable has a
/// sort that is not closed, or if there would be too many. They are incomplete if the budget ends.
std::optional<std::vector<Fact>> expand_closed_domains(TermTable& terms, ProofLog& proof, Budget& budget,
                                                       Terms assertions);

}  // namespace probant
