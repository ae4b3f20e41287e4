// Decides constraints on one leaf by their roots, and refutes them by lemmas.
//
// The line is cut at rationals so that each piece has one root. Mostly some constraint fails on the whole piece, which
// is a range lemma. Otherwise those that fail share the root. They are factored, all factors but one keep their sign on
// the piece, and the SAT core splits on the sign of that one. For an `Int`, the pieces are the integers between roots.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "solver/theories/arithmetic/nonlinear/range_lemma.hpp"
#include "solver/theories/arithmetic/nonlinear/sign_lemma.hpp"

namespace probant::arithmetic {

/// With these the linear solver refutes the conditions.
struct ProductLemmas {
  std::vector<SignLemma> signs{};
  std::vector<RangeLemma> ranges{};
};

struct RootRefutation {
  ProductLemmas lemmas;
  std::vector<std::size_t> used;  // positions of conditions
};

/// The leaf, if it is the only one of the polynomial.
Term only_leaf(const Polynomial& polynomial);
/// For `primitive` polynomials that have this leaf and no other. None if they have a solution.
std::optional<RootRefutation> refute_by_roots(const TermTable& terms, Term leaf,
                                              std::span<const SignCondition> conditions, Watch watch);

}  // namespace probant::arithmetic
