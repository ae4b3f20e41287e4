// The lemmas that give `/`, `div`, `mod` and `to_int` their meaning. Each is an axiom of proofs/FORMAT.md.
#pragma once

#include "solver/theories/theory.hpp"

namespace probant::arithmetic {

/// For a `/`. Nothing is said of a division by zero.
void define_quotient(Context& context, Term quotient);
/// For a `div`, and the `mod` of the same arguments.
void define_integer_quotient(Context& context, Term quotient);
/// For a `to_int`.
void define_floor(Context& context, Term floor);

}  // namespace probant::arithmetic
