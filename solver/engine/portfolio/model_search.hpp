// A search beside the engine's own. It need log nothing for a model, since the checker evaluates whatever it finds.
#pragma once

#include <memory>
#include <utility>

#include "solver/base/budget.hpp"
#include "solver/base/options.hpp"
#include "solver/base/statistics.hpp"
#include "solver/engine/search.hpp"

namespace probant {

struct SearchTask {
  TermTable& terms;
  const Options& options;
  Budget& budget;
  proof::Writer* writer;       // null if nothing is logged
  bool only_refutes = false;   // a model only ends the search
  Span<Instance> instances{};  // with which the engine starts
};

class ModelSearch : public Search {
 public:
  /// After `Sat`.
  virtual Model model() = 0;
  /// After `Unsat`, which is not certified: gives the engine what it needs to refute the formulas too. Returns false if
  /// it has nothing to give.
  virtual bool help(LoggedSearch& /*engine*/) { return false; }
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
using MakeSearch = std::unique_ptr<ModelSearch>(const SearchTask& task, Terms formulas);

/// The search of `probant models`.
MakeSearch make_cell_search;
// These two take formulas over floats, words and Booleans: local search on values, and a search in smaller formats.
MakeSearch make_value_search;
MakeSearch make_narrow_search;
// These take formulas with words: a search over integers, one among words with few significant bits, and one without
// unconstrained terms.
MakeSearch make_integer_search;
MakeSearch make_short_word_search;
MakeSearch make_unconstrained_search;
// For formulas with products: a search among factors with few digits, and one among the real algebraic numbers.
MakeSearch make_digit_search;
MakeSearch make_real_search;

}  // namespace probant
