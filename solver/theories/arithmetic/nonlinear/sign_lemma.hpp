// The one kind of lemma on products: if u and v are not negative, or are both positive, so is u·v multiplied out.
#pragma once

#include "solver/theories/arithmetic/encoder.hpp"
#include "solver/theories/arithmetic/nonlinear/polynomial.hpp"

namespace probant::arithmetic {

/// Neither polynomial is a number. One whose leaves are all `Int` has integer coefficients.
struct SignLemma {
  Polynomial left;
  Polynomial right;
  bool strict = false;

  auto operator<=>(const SignLemma&) const = default;
};

/// Appends the lemmas that give the sign of the product from any signs of the two.
void add_all_signs(const Polynomial& left, const Polynomial& right, std::vector<SignLemma>& lemmas);
void add_sign_lemma(Context& context, Encoder& encoder, const SignLemma& lemma);

}  // namespace probant::arithmetic
