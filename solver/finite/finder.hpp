// Looks for any finite model of some formulas, by trying ever larger sizes. It can be run in slices beside a prover.
#pragma once

#include <cstdint>
#include <memory>

#include "solver/base/budget.hpp"
#include "solver/sat/literal.hpp"
#include "solver/terms/model.hpp"

namespace probant::finite {

class Finder {
 public:
  /// Whether all sorts in the formulas are declared sorts, enumerations or Bool.
  static bool applies(const TermTable& terms, Terms formulas);

  /// The formulas are closed, and `applies` holds. It adds terms and symbols of its own to the table.
  Finder(TermTable& terms, Terms formulas, Budget& budget);
  Finder(const Finder&) = delete;
  Finder& operator=(const Finder&) = delete;
  ~Finder();

  /// Searches on for about this many steps, or with 0 until the budget ends. `Unsat` proves nothing: it means only that
  /// the search has given up for good, since all sizes that are left are too large.
  sat::Result search(std::uint64_t steps);
  /// After `Sat`: a model of the symbols in the formulas. It has not been checked.
  Model model();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace probant::finite
