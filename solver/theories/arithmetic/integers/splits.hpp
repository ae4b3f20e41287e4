// All that integer reasoning tells the SAT core. It rests on one fact: an integer sum is at most k or at least k + 1.
//
// A branch leaves that choice to the search. A cut proves one claim from each side, in two `farkas` steps.
#pragma once

#include <optional>

#include "solver/theories/arithmetic/encoder.hpp"
#include "solver/theories/arithmetic/lemmas.hpp"

namespace probant::arithmetic {

/// `sum` ≤ `limit`, for a sum of leaves that is not empty.
struct Inequality {
  Sum sum;
  Rational limit;
};

/// What refutes the negated claim on one side of a split: bounds, and the multiplier of that side.
struct Case {
  Premises premises;
  Rational weight;
  bool needs_claim = true;
};

struct Cut {
  Inequality split;  // with integer leaves, coefficients and limit
  Case below;
  Case above;
  std::optional<Inequality> claim;  // whose negation has the multiplier 1; without one the cut is a conflict
};

class Splits {
 public:
  Splits(Context& context, const Constraints& constraints, Encoder& encoder, Lemmas& lemmas)
      : context_(context), constraints_(constraints), encoder_(encoder), lemmas_(lemmas) {}

  /// Makes the atom that puts a sum of integer leaves, with coprime coefficients, below its fractional value.
  void branch(const Sum& sum, const DeltaRational& value, bool down_first);
  /// Adds the clause that the premises imply the claim.
  void add(Cut cut);

 private:
  ClauseId prove(Cut& cut, const std::optional<Lemmas::Goal>& claim);

  Context& context_;
  const Constraints& constraints_;
  Encoder& encoder_;
  Lemmas& lemmas_;
};

}  // namespace probant::arithmetic
