// The general simplex method of Dutertre and de Moura ("A Fast Linear-Arithmetic Solver for DPLL(T)"), in exact
// numbers.
//
// Invariants: the assignment satisfies the tableau; a variable that is not basic lies within the bounds read so far;
// a basic one that does not is in the queue. Undoing bounds keeps all three, so backtracking costs nothing.
//
// Only rows that matter are kept up to date. A sum gets its row with its first bound, and the row of a variable without
// bounds falls asleep once a few pivots have had to update it.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "solver/base/budget.hpp"
#include "solver/base/invariants.hpp"
#include "solver/base/options.hpp"
#include "solver/base/random.hpp"
#include "solver/theories/arithmetic/linear_solver.hpp"
#include "solver/theories/arithmetic/simplex/pivot_rule.hpp"
#include "solver/theories/arithmetic/simplex/relaxation.hpp"
#include "solver/theories/arithmetic/simplex/row_propagator.hpp"
#include "solver/theories/arithmetic/simplex/tableau.hpp"

namespace probant::arithmetic {

class Simplex final : public LinearSolver {
 public:
  /// How far a variable that is not basic can move before some variable meets a bound. None is no limit.
  struct Freedom {
    std::optional<DeltaRational> down;  // not positive
    std::optional<DeltaRational> up;    // not negative
  };

  Simplex(Constraints& constraints, const Options& options, Budget& budget);

  bool add_atom(AtomId /*atom*/) override { return true; }
  bool check(Premises& conflict) override;
  void propagate(Consequences& consequences) override;
  void explain(BoundId refuted, std::uint32_t token, Premises& conflict) override;
  void backtrack() override;
  void truncate(std::uint32_t variables, std::uint32_t atoms) override;
  DeltaRational value(Variable variable) override;
  bool nudge(Variable variable) override;
  void report(Statistics& statistics) const override;

  // For reasoning on integers, after a successful `check`.

  [[nodiscard]] const Tableau& tableau() const { return tableau_; }
  /// Brings the variable into the tableau, with its row up to date if it is basic.
  void wake(Variable variable);
  [[nodiscard]] bool is_integer(Variable variable);
  [[nodiscard]] Freedom freedom(Variable variable) const;
  /// The least positive integer by whose multiples the variable can move without changing the fractional part of an
  /// integer leaf whose row is awake.
  [[nodiscard]] Rational stride(Variable variable) const;
  /// Sets a variable that is not basic to a value within its bounds.
  void move(Variable variable, const DeltaRational& value);
  /// Sets the leaves to `point`, which is indexed by variable and satisfies all bounds.
  void jump(const std::vector<DeltaRational>& point);

 private:
  struct State {
    bool defined = false;  // a sum that is in the tableau
    bool queued = false;
    std::uint8_t idle = 0;  // updates of its row while it had no bound
    std::uint32_t seen = 0;
  };

  void grow();
  void read_bounds();
  [[nodiscard]] BoundId violated_bound(const Tableau::Row& row) const;
  void suspect(const Tableau::Row& row);
  Variable dequeue();
  void reorder_queue();
  [[nodiscard]] bool is_hopeless(const Tableau::Row& row, BoundId violated) const;
  void explain_row(const Tableau::Row& row, BoundId violated, Premises& conflict) const;
  bool absorb(const Tableau::Row& row, BoundId violated);
  Relaxation::Outcome relax(Premises& conflict);
  void rest_idle_rows(Variable entering);
  void pivot(Tableau::Cell cell, const DeltaRational& value);
  void remove(Variable variable);
  bool shift_at_random(Variable variable);

  Constraints& constraints_;
  const Options& options_;
  Budget& budget_;
  Tableau tableau_;
  InvariantCheck check_invariants_;
  PivotRule rule_;
  RowPropagator propagator_;
  Random random_;
  std::vector<State> states_;
  std::vector<std::uint64_t> queue_;  // a heap of priorities, with the variable in the low half
  std::size_t read_ = 0;              // of the trail
  std::size_t propagated_ = 0;        // of the trail
  std::uint32_t round_ = 0;           // of propagation
  std::uint64_t pivots_ = 0;
  std::uint64_t next_relaxation_ = 0;  // in the tableau's work
  std::uint64_t failed_relaxations_ = 0;
  std::uint64_t relaxed_checks_ = 0;
};

}  // namespace probant::arithmetic
