// The seam between the theory's front and a procedure that decides the bounds that hold.
//
// A solver reads `Constraints` and keeps its own place in the trail, so another can take over at any level: it is given
// every atom, and then reads the trail from the start. The front sees to all that concerns one variable alone: bounds
// that cross, atoms that a bound decides, and disequalities. It also writes the proofs, from the solver's premises.
#pragma once

#include <cstdint>

#include "solver/base/statistics.hpp"
#include "solver/theories/arithmetic/constraints.hpp"

namespace probant::arithmetic {

/// Receives what a solver propagates.
class Consequences {
 public:
  /// Whether the bound's literal has no value.
  [[nodiscard]] virtual bool is_open(BoundId bound) const = 0;
  /// Makes the literal of an open bound false. `token` comes back in `LinearSolver::explain`.
  virtual void refute(BoundId bound, std::uint32_t token) = 0;

 protected:
  ~Consequences() = default;
};

class LinearSolver {
 public:
  LinearSolver() = default;
  LinearSolver(const LinearSolver&) = delete;
  LinearSolver& operator=(const LinearSolver&) = delete;
  virtual ~LinearSolver() = default;

  /// Takes each atom in order, before any of its bounds holds. After returning false, for an atom beyond its means,
  /// the solver is only asked to `explain` what it has refuted, and to `report`.
  virtual bool add_atom(AtomId atom) = 0;
  /// Reads the rest of the trail. Returns false, and fills the empty `conflict`, if the bounds have no solution. It may
  /// return true early once the budget is exhausted.
  virtual bool check(Premises& conflict) = 0;
  /// Follows a successful `check`.
  virtual void propagate(Consequences& consequences) = 0;
  /// Fills the empty `conflict` with `refuted`, first, and bounds that held when it was refuted.
  virtual void explain(BoundId refuted, std::uint32_t token, Premises& conflict) = 0;

  /// The trail has become shorter.
  virtual void backtrack() = 0;
  /// Follows `backtrack` when a scope ends: the variables and atoms from these numbers on are about to go.
  virtual void truncate(std::uint32_t variables, std::uint32_t atoms) = 0;

  /// After a successful `check`: the value in a solution, of any leaf, and of any sum that has an atom.
  virtual DeltaRational value(Variable variable) = 0;
  /// Tries to move to a solution in which such a variable has another value, and no integer leaf becomes fractional.
  virtual bool nudge(Variable variable) = 0;
  /// Whether decisions had better agree with `value`.
  [[nodiscard]] virtual bool guides_decisions() const { return true; }

  virtual void report(Statistics& statistics) const = 0;
};

}  // namespace probant::arithmetic
