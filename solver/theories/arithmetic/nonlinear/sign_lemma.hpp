// The one kind of lemma on products: if u and v are not negative, or are both positive, so is u·v multiplied out.
#pragma once

#include "solver/theories/arithmetic/encoder.hpp"
#include "solver/theories/arithmetic/nonlinear/polynomial.hpp"

namespace probant::arithmetic {

/// Neither polynomial is a number. One whose leaves are all `Int` has integer coefficients.
void add_sign_lemma(Context& context, Encoder& encoder, const Polynomial& left, const Polynomial& right, bool strict);

}  // namespace probant::arithmetic
