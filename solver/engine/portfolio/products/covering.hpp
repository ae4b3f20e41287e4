// Builds a solution of polynomial constraints, one variable after another, by cylindrical algebraic coverings
// (Ábrahám, Davenport, England and Kremer).
//
// A variable gets a value outside the intervals that are known to fail. If they cover the line, the polynomials that
// bound them are projected, and their roots give an interval around the value of the variable before, which fails for
// the same reason. Where all reasons are strict inequalities, its ends fail too (Bär, Nalbach, Ábrahám and Brown).
//
// A refutation is no proof, and may even be wrong where a polynomial vanishes on a whole line. It costs a model at
// worst.
#pragma once

#include <cstdint>
#include <set>
#include <span>
#include <vector>

#include "solver/base/algebra/multivariate.hpp"

namespace probant::products {

/// The signs that a polynomial may have.
struct Signs {
  bool negative;
  bool zero;
  bool positive;

  [[nodiscard]] bool allow(int sign) const { return sign == 0 ? zero : sign < 0 ? negative : positive; }
  [[nodiscard]] Signs others() const { return {!negative, !zero, !positive}; }
};

struct CoveringConstraint {
  algebra::Multivariate polynomial;
  Signs signs;
};

/// Values of the variables from 0 up.
struct Sample {
  algebra::NumberField field;
  std::vector<algebra::NumberField::Element> values{};
};

/// The values would need a number field of too high a degree.
struct FieldTooLarge : std::exception {};

/// Gives the sample values for more variables, up to `variables`. Each constraint has some of those, and no others.
/// Returns the positions of constraints that have no solution together, or none if it has succeeded.
std::set<std::size_t> extend_by_covering(Sample& sample, std::size_t variables,
                                         std::span<const CoveringConstraint> constraints, Watch watch);

}  // namespace probant::products
