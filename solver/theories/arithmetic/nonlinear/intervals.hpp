// Interval propagation through sums and products, in floating point.
//
// Each end of an interval remembers the ends that it came from. When an interval becomes empty, the steps through
// products that led there become lemmas, and the linear solver repeats the steps through sums. Ends are rounded outward
// to short numbers, and an error of rounding costs a refutation at worst.
#pragma once

#include <span>
#include <vector>

#include "solver/theories/arithmetic/nonlinear/sign_lemma.hpp"

namespace probant::arithmetic {

/// None if no interval becomes empty. `monomials` are the products that have variables.
std::vector<SignLemma> refute_by_intervals(const TermTable& terms, Budget& budget,
                                           std::span<const SignCondition> conditions,
                                           std::span<const Factors> monomials);

}  // namespace probant::arithmetic
