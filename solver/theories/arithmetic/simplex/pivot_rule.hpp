// Chooses the variables that leave and enter the basis. A check goes through up to three rules.
//
// Most checks need a few pivots, so the first rule only keeps the tableau sparse: short rows leave and short columns
// enter. It can wander, so a longer check becomes the dual simplex method, for a random objective that the current
// basis minimises; its costs are kept in floating point, as they only guide. Bland's rule comes last, and always ends.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "solver/base/random.hpp"
#include "solver/base/statistics.hpp"
#include "solver/theories/arithmetic/simplex/tableau.hpp"

namespace probant::arithmetic {

/// The bound that the entry's variable meets as it moves the basic variable towards the one that is violated.
inline BoundId blocking_bound(const Constraints& constraints, const Tableau::Entry& entry, BoundId violated) {
  return constraints.current(entry.variable, entry.coefficient.is_positive() != is_upper(violated));
}

class PivotRule {
 public:
  PivotRule(const Constraints& constraints, const Tableau& tableau, std::uint64_t seed)
      : constraints_(constraints), tableau_(tableau), random_(seed) {}

  void start_check();
  /// Bland's rule ends for certain, provided that nothing else moves a variable.
  [[nodiscard]] bool is_blands() const { return rule_ == Rule::Bland; }
  /// Of a row whose basic variable violates this bound. The least leaves first.
  [[nodiscard]] std::uint32_t priority(const Tableau::Row& row, BoundId violated) const;
  /// The position of an entry whose variable can move the basic one towards the bound, if there is one.
  std::optional<std::uint32_t> choose_entering(const Tableau::Row& row, BoundId violated);
  /// Comes before each pivot. Returns whether the rule, and so all priorities, have changed.
  bool note_pivot(const Tableau::Row& row, std::uint32_t entering);
  void report(Statistics& statistics) const;

 private:
  enum class Rule : std::uint8_t { Sparse, Dual, Bland };

  struct Price {
    std::uint64_t check = 0;  // in which the cost was set
    double cost = 0;
  };

  [[nodiscard]] bool sits_at(Variable variable, BoundId bound) const {
    return bound != kNoBound && constraints_.value(bound) == tableau_.nonbasic_value(variable);
  }
  double& cost(Variable variable);
  std::optional<std::uint32_t> choose_by_ratio(const Tableau::Row& row, BoundId violated);

  const Constraints& constraints_;
  const Tableau& tableau_;
  Random random_;
  Rule rule_ = Rule::Sparse;
  std::uint64_t pivots_ = 0;  // in this check
  std::vector<Price> prices_;
  std::uint64_t dual_checks_ = 0;
  std::uint64_t bland_checks_ = 0;
};

}  // namespace probant::arithmetic
