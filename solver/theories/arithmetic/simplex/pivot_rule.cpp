#include "solver/theories/arithmetic/simplex/pivot_rule.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

namespace probant::arithmetic {

namespace {

/// Pivots in one check before the next rule takes over.
constexpr std::uint64_t kSparsePivots = 50;
constexpr std::uint64_t kDualPivots = 1000;
constexpr std::uint64_t kDualPivotsPerVariable = 5;

}  // namespace

void PivotRule::start_check() {
  rule_ = Rule::Sparse;
  pivots_ = 0;
}

std::uint32_t PivotRule::priority(const Tableau::Row& row, BoundId violated) const {
  if (rule_ != Rule::Dual) return rule_ == Rule::Bland ? 0 : static_cast<std::uint32_t>(row.entries.size());
  // The hyperplane that is farthest away comes first. Floats that are not negative are ordered as their bits are.
  const double scale = row.scale.to_double();
  double norm = 0;
  for (const Tableau::Entry& entry : row.entries) norm += entry.coefficient.to_double() * entry.coefficient.to_double();
  const double gap = row.total.real.to_double() - constraints_.bound(violated).estimate * scale;
  const double distance = gap * gap / norm;
  return ~std::bit_cast<std::uint32_t>(distance < 1e30 ? static_cast<float>(distance) : 1e30F);
}

std::optional<std::uint32_t> PivotRule::choose_entering(const Tableau::Row& row, BoundId violated) {
  if (rule_ == Rule::Dual) return choose_by_ratio(row, violated);
  std::optional<std::uint32_t> best;
  std::size_t best_rank = SIZE_MAX;
  std::uint32_t ties = 0;
  for (std::uint32_t position = 0; position < row.entries.size(); ++position) {
    const Tableau::Entry& entry = row.entries[position];
    const std::size_t rank = rule_ == Rule::Bland ? entry.variable : tableau_.column(entry.variable).size();
    if (rank > best_rank || sits_at(entry.variable, blocking_bound(constraints_, entry, violated))) continue;
    ties = rank == best_rank ? ties + 1 : 1;
    if (ties == 1 || random_.below(ties) == 0) best = position;
    best_rank = rank;
  }
  return best;
}

/// Leaving a bound costs more where the column is long.
double& PivotRule::cost(Variable variable) {
  Price& price = prices_[variable];
  if (std::exchange(price.check, dual_checks_) == dual_checks_) return price.cost;
  price.cost = (1 + random_.fraction()) * static_cast<double>(tableau_.column(variable).size());
  if (!sits_at(variable, constraints_.lower(variable)))
    price.cost *= sits_at(variable, constraints_.upper(variable)) ? -1 : 0;
  return price.cost;
}

std::optional<std::uint32_t> PivotRule::choose_by_ratio(const Tableau::Row& row, BoundId violated) {
  std::optional<std::uint32_t> best;
  std::pair<double, std::size_t> best_rank;
  for (std::uint32_t position = 0; position < row.entries.size(); ++position) {
    const Tableau::Entry& entry = row.entries[position];
    const double ratio = cost(entry.variable) / entry.coefficient.to_double();
    const std::pair<double, std::size_t> rank(std::max(0.0, is_upper(violated) ? -ratio : ratio),
                                              tableau_.column(entry.variable).size());
    if ((best && rank >= best_rank) || sits_at(entry.variable, blocking_bound(constraints_, entry, violated))) continue;
    best = position;
    best_rank = rank;
  }
  return best;
}

bool PivotRule::note_pivot(const Tableau::Row& row, std::uint32_t entering) {
  if (rule_ == Rule::Dual) {
    const double ratio = cost(row.entries[entering].variable) / row.entries[entering].coefficient.to_double();
    for (const Tableau::Entry& entry : row.entries) cost(entry.variable) -= ratio * entry.coefficient.to_double();
    prices_[row.basic] = {dual_checks_, ratio * row.scale.to_double()};
  }
  if (++pivots_ == kSparsePivots) {
    rule_ = Rule::Dual;
    ++dual_checks_;
    prices_.resize(constraints_.variable_count());
    return true;
  }
  if (pivots_ != kDualPivots + kDualPivotsPerVariable * constraints_.variable_count()) return false;
  rule_ = Rule::Bland;
  ++bland_checks_;
  return true;
}

void PivotRule::report(Statistics& statistics) const {
  statistics.add("simplex.checks-by-dual-method", dual_checks_);
  statistics.add("simplex.checks-by-blands-rule", bland_checks_);
}

}  // namespace probant::arithmetic
