// Write the row as x = x* + Σ αⱼ·sⱼ, where sⱼ ≥ 0 is the distance of a variable from the bound at which it sits, and
// let f be the fractional part of x*. Take an integer πⱼ from each αⱼ whose variable is integral, leaving rⱼ. Then z =
// x − Σ πⱼ·sⱼ = x* + Σ rⱼ·sⱼ is an integer, so Σ rⱼ·sⱼ is at least 1 − f or at most −f. Either way Σ γⱼ·sⱼ ≥ 1, where
// γⱼ is the greater of rⱼ / (1 − f) and −rⱼ / f. A fixed variable needs no γⱼ, as it has both bounds.
#include "solver/theories/arithmetic/integers/gomory.hpp"

#include <algorithm>

namespace probant::arithmetic {

namespace {

class CutBuilder {
 public:
  /// For the basic variable times an integer `multiple`, which has the fractional `value`.
  CutBuilder(const Constraints& constraints, Variable basic, const Rational& multiple, const Rational& value)
      : constraints_(constraints), fraction_(value - value.floor()) {
    constraints.expand(basic, multiple, cut_.split.sum);
    cut_.split.limit = value.floor();
    cut_.below.weight = fraction_.inverse();
    cut_.above.weight = (1 - fraction_).inverse();
  }

  /// Takes a term of the row. Returns false if it rules out a cut.
  bool add(Variable variable, const Rational& coefficient, const DeltaRational& value) {
    const bool integral = constraints_.is_integral(variable);
    if (integral && coefficient.is_integer()) {
      take_out(variable, coefficient, value.real);
      return true;
    }
    const auto sits_at = [&](BoundId bound) { return bound != kNoBound && constraints_.value(bound) == value; };
    const bool at_lower = sits_at(constraints_.lower(variable));
    const bool at_upper = sits_at(constraints_.upper(variable));
    if (!at_lower && !at_upper) return false;
    const Rational direction = at_lower ? 1 : -1;
    Rational rest = coefficient * direction;
    if (integral && at_lower != at_upper) {
      Rational whole = rest.floor();
      if (rest - whole > 1 - fraction_) whole += 1;
      rest -= whole;
      take_out(variable, whole * direction, value.real);
    }
    const Rational above = rest * cut_.above.weight;
    const Rational below = -rest * cut_.below.weight;
    const Rational gamma = at_lower && at_upper ? 0 : std::max(above, below);
    cite(cut_.above, variable, (gamma - above) * direction);
    cite(cut_.below, variable, (gamma - below) * direction);
    if (gamma.is_zero()) return true;
    constraints_.expand(variable, -gamma * direction, claim_.sum);
    claim_.limit -= gamma * direction * value.real;
    return true;
  }

  Cut finish() {
    combine(cut_.split.sum);
    combine(claim_.sum);
    if (!claim_.sum.empty()) cut_.claim = std::move(claim_);
    return std::move(cut_);
  }

 private:
  void take_out(Variable variable, const Rational& whole, const Rational& value) {
    constraints_.expand(variable, -whole, cut_.split.sum);
    cut_.split.limit -= whole * value;
  }

  /// A positive multiplier is for the lower bound.
  void cite(Case& side, Variable variable, const Rational& multiplier) const {
    if (multiplier.is_zero()) return;
    side.premises.push_back({constraints_.current(variable, multiplier.sign() < 0), multiplier.abs()});
  }

  const Constraints& constraints_;
  Rational fraction_;
  Cut cut_;
  Inequality claim_{{}, -1};
};

/// The cut of the row divided by `divisor`, which divides its scale.
std::optional<Cut> cut_of(const Constraints& constraints, const Tableau& tableau, const Tableau::Row& row,
                          const Rational& divisor) {
  const Rational factor = divisor.inverse();
  const Rational value = row.total.real * factor;
  if (value.is_integer()) return std::nullopt;
  CutBuilder builder(constraints, row.basic, row.scale.to_rational() * factor, value);
  for (const Tableau::Entry& entry : row.entries) {
    if (!builder.add(entry.variable, entry.coefficient.to_rational() * factor,
                     tableau.nonbasic_value(entry.variable))) {
      return std::nullopt;
    }
  }
  return builder.finish();
}

}  // namespace

std::optional<Cut> divisibility_conflict(const Constraints& constraints, const Tableau& tableau, RowId id) {
  const Tableau::Row& row = tableau.row(id);
  Integer divisor = row.scale;
  for (const Tableau::Entry& entry : row.entries) {
    if (constraints.is_fixed(entry.variable)) continue;
    if (!constraints.is_integral(entry.variable)) return std::nullopt;
    divisor.keep_common_divisor(entry.coefficient);
    if (divisor.is_one() && row.total.is_integer()) return std::nullopt;
  }
  return cut_of(constraints, tableau, row, divisor.to_rational());
}

std::optional<Cut> gomory_cut(const Constraints& constraints, const Tableau& tableau, RowId id) {
  return cut_of(constraints, tableau, tableau.row(id), tableau.row(id).scale.to_rational());
}

}  // namespace probant::arithmetic
