// The engine's search for a refutation and the searches for a model take turns, each turn longer than the last.
//
// Turns are counted in steps, so the result is the same on every machine. No search is made before its first turn, and
// what one overspends is taken from its next turns.
#pragma once

#include <vector>

#include "solver/base/budget.hpp"
#include "solver/base/options.hpp"
#include "solver/engine/search.hpp"

namespace probant {

class Portfolio final : public Scheduler {
 public:
  Portfolio(TermTable& terms, const Options& options, Budget& budget)
      : terms_(terms), options_(options), budget_(budget) {}

  /// A model of another search has been evaluated, within the checker's limits.
  Finding run(Search* own, std::vector<Term> formulas, Kind kind) override;

 private:
  TermTable& terms_;
  const Options& options_;
  Budget& budget_;
};

}  // namespace probant
