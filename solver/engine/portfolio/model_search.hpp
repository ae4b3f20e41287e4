// A search that looks only for a model. It logs nothing, since the checker evaluates whatever it finds.
#pragma once

#include <memory>
#include <utility>

#include "solver/base/budget.hpp"
#include "solver/base/options.hpp"
#include "solver/base/statistics.hpp"
#include "solver/engine/search.hpp"

namespace probant {

/// Its `Unsat` is not certified, and only tells the others of its kind to stop.
class ModelSearch : public Search {
 public:
  /// After `Sat`.
  virtual Model model() = 0;
  /// After `Unsat`: instances with which the engine can refute the formulas too, if it has such.
  virtual std::vector<Instance> instances() { return {}; }
  virtual void report(Statistics& /*statistics*/) const {}
};

/// The budget of an engine within a search: it ends with each turn, and its steps count in the query's budget too.
class InnerBudget {
 public:
  explicit InnerBudget(Budget& outer) {
    budget_.set_observer(
        [this, &outer] { return outer.spend(budget_.steps() - std::exchange(reported_, budget_.steps())); });
  }
  InnerBudget(const InnerBudget&) = delete;
  InnerBudget& operator=(const InnerBudget&) = delete;

  void start(std::uint64_t steps) {
    budget_.start({.steps = steps});
    reported_ = 0;
  }
  Budget& get() { return budget_; }

 private:
  Budget budget_;
  std::uint64_t reported_ = 0;
};

/// Null for formulas that the search does not apply to.
using MakeSearch = std::unique_ptr<ModelSearch>(TermTable& terms, const Options& options, Budget& budget,
                                                Terms formulas);

/// The search of `probant models`.
MakeSearch make_cell_search;
// These two take formulas over floats, words and Booleans: local search on values, and a search in smaller formats.
MakeSearch make_value_search;
MakeSearch make_narrow_search;

}  // namespace probant
