#include "solver/theories/arithmetic/integers/patching.hpp"

#include <algorithm>
#include <array>
#include <optional>

namespace probant::arithmetic {

namespace {

using Shifts = std::array<DeltaRational, 2>;

/// The least integer shifts, up and down, for which `total` + `coefficient` · shift is a multiple of `scale`.
std::optional<Shifts> integer_shifts(std::int64_t total, std::int64_t coefficient, std::int64_t scale) {
  // Euclid's algorithm, with `factor` · `coefficient` ≡ `divisor` (mod `scale`).
  std::int64_t divisor = scale;
  std::int64_t factor = 0;
  std::int64_t next_factor = 1;
  for (std::int64_t next = (coefficient % scale + scale) % scale; next != 0;) {
    factor = std::exchange(next_factor, factor - divisor / next * next_factor);
    divisor = std::exchange(next, divisor % next);
  }
  if (total % divisor != 0) return std::nullopt;
  const std::int64_t period = scale / divisor;
  const auto shift = static_cast<std::int64_t>(Wide{-total / divisor} * factor % period);
  return Shifts{Rational(shift), Rational(shift < 0 ? shift + period : shift - period)};
}

std::optional<Shifts> shifts_for(const Constraints& constraints, const Tableau::Row& row, const Tableau::Entry& entry) {
  if (!constraints.is_integral(entry.variable)) {
    const Rational scale = row.scale.to_rational();
    const DeltaRational down = DeltaRational((row.total / scale).floor() * scale) - row.total;
    const Rational coefficient = entry.coefficient.to_rational();
    return Shifts{down / coefficient, (down + scale) / coefficient};
  }
  if (!row.total.is_integer() || row.total.real.is_big() || row.scale.is_big() || entry.coefficient.is_big()) {
    return std::nullopt;
  }
  return integer_shifts(row.total.real.small_numerator(), entry.coefficient.small(), row.scale.small());
}

bool is_harmless(const Constraints& constraints, Simplex& simplex, Variable variable, const DeltaRational& shift) {
  const Tableau& tableau = simplex.tableau();
  const auto allows = [&](Variable bounded, const DeltaRational& value) {
    return !constraints.violates(value, constraints.lower(bounded)) &&
           !constraints.violates(value, constraints.upper(bounded));
  };
  if (!allows(variable, tableau.nonbasic_value(variable) + shift)) return false;
  return std::all_of(tableau.column(variable).begin(), tableau.column(variable).end(), [&](Tableau::Cell cell) {
    const Tableau::Row& row = tableau.row(cell.row);
    const DeltaRational value = (row.total + shift * tableau.coefficient(cell).to_rational()) / row.scale.to_rational();
    const bool must_be_integer =
        constraints.is_leaf(row.basic) && constraints.is_integral(row.basic) && simplex.is_integer(row.basic);
    return allows(row.basic, value) && (!must_be_integer || value.is_integer());
  });
}

}  // namespace

bool patch(const Constraints& constraints, Simplex& simplex, Variable leaf) {
  const Tableau& tableau = simplex.tableau();
  const Tableau::Row& row = tableau.row(tableau.row_of(leaf));
  for (const Tableau::Entry& entry : row.entries) {
    if (constraints.is_fixed(entry.variable)) continue;
    const std::optional<Shifts> shifts = shifts_for(constraints, row, entry);
    if (!shifts) continue;
    for (const DeltaRational& shift : *shifts) {
      if (!is_harmless(constraints, simplex, entry.variable, shift)) continue;
      simplex.move(entry.variable, tableau.nonbasic_value(entry.variable) + shift);
      return true;
    }
  }
  return false;
}

}  // namespace probant::arithmetic
