// Looks for a Positivstellensatz refutation by linear programming, in the manner of Sherali and Adams.
//
// The conditions are multiplied in pairs, equalities are multiplied by monomials, and squares are added. With a
// variable for each monomial these products are the rows of a linear problem, which a simplex of its own takes in as
// they are violated. If that has no solution, only the products in its conflict become lemmas. So the main search sees
// few new monomials, and nothing here has to be trusted or logged.
#pragma once

#include <vector>

#include "solver/theories/arithmetic/nonlinear/sign_lemma.hpp"

namespace probant::arithmetic {

/// Lemmas with which the conditions have no solution even as linear ones; or none, if about this many steps find none.
/// No condition is on a number, and those on integers have integer coefficients.
std::vector<SignLemma> refute_by_products(const TermTable& terms, const Options& options, Budget& budget,
                                          std::vector<SignCondition> conditions, std::uint64_t steps);

}  // namespace probant::arithmetic
