// The engine's search for a refutation and the searches for a model take turns, each turn longer than the last.
//
// Turns are counted in steps, so the result is the same on every machine. No search is made before its first turn, and
// what one overspends is taken from its next turns.
#pragma once

#include <vector>

#include "solver/engine/portfolio/model_search.hpp"

namespace probant {

class Portfolio final : public Scheduler {
 public:
  explicit Portfolio(const SearchTask& task) : task_(task) {}

  /// A model of another search has been evaluated, within the checker's limits.
  Finding run(LoggedSearch* own, std::vector<Term> formulas, Kind kind) override;
  /// Of the searches that have ended.
  [[nodiscard]] const Statistics& statistics() const { return statistics_; }

 private:
  SearchTask task_;
  Statistics statistics_;
};

}  // namespace probant
