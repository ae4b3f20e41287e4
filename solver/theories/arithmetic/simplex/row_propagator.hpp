// Refutes atoms from one row of the tableau and the bounds of its other variables.
//
// Candidates are found in floating point, which is cheap, and confirmed exactly. Pivots change the rows, so the bounds
// and coefficients of a row that refutes something are kept until the trail is undone.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/theories/arithmetic/linear_solver.hpp"
#include "solver/theories/arithmetic/simplex/tableau.hpp"

namespace probant::arithmetic {

class RowPropagator {
 public:
  explicit RowPropagator(Constraints& constraints) : constraints_(constraints) {}

  void propagate(const Tableau::Row& row, Consequences& consequences);
  void explain(BoundId refuted, std::uint32_t token, Premises& conflict) const;
  void backtrack();

 private:
  /// A term of the row, read as Σ terms = 0, with the bound that limits it in the direction at hand.
  struct Part {
    Variable variable;
    BoundId bound;
    bool upper;
    const Integer* coefficient;
  };

  struct Record {
    std::size_t begin;  // in `kept_`, up to the next record's
    std::size_t trail_size;
  };

  bool collect(const Tableau::Row& row, bool greatest);
  void limit(const Part& part, double room, Consequences& consequences);
  bool refutes(const Part& part, BoundId candidate);
  std::uint32_t token();

  Constraints& constraints_;
  std::vector<Record> records_;
  std::vector<Premise> kept_;
  std::vector<Variable> kept_variables_;

  // Of the row and direction at hand. A part counts as |a|·x for an upper bound and as −|a|·x for a lower one, so the
  // bounds give the parts' greatest sum, which must not be negative.
  std::vector<Part> parts_;
  std::size_t unbounded_ = 0;  // the one part without a bound, or past the last
  DeltaRational exact_total_;
  bool has_exact_total_ = false;
  bool recorded_ = false;
};

}  // namespace probant::arithmetic
