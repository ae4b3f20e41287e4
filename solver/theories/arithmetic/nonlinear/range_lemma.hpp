// The lemma that a polynomial in one leaf is positive over a range.
//
// With t as the distance from one end and w as the width, the polynomial is c₀ + t·(c₁ + t·(c₂ + ...)). Each bracket
// has the lower bound Lₖ = cₖ + min(0, Lₖ₊₁)·w, by one product of t with the next bracket minus its bound. A range is
// cut into pieces until L₀ is positive on each.
#pragma once

#include <optional>
#include <vector>

#include "solver/base/algebra/univariate.hpp"
#include "solver/theories/arithmetic/encoder.hpp"

namespace probant::arithmetic {

/// The polynomial is `primitive` and not linear. For an `Int` the ends are integers.
struct RangeLemma {
  Term leaf;
  algebra::Univariate polynomial;
  std::optional<Rational> above;  // this end is not part of it
  std::optional<Rational> up_to;

  auto operator<=>(const RangeLemma&) const = default;
};

/// Appends lemmas that `add_range_lemma` can prove. For a `Real` the polynomial must be positive at both ends too.
void cut_into_pieces(const TermTable& terms, const RangeLemma& whole, std::vector<RangeLemma>& pieces, Watch watch);
void add_range_lemma(Context& context, Encoder& encoder, const RangeLemma& lemma);

}  // namespace probant::arithmetic
