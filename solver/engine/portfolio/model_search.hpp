// A search that looks only for a model. It logs nothing, since the checker evaluates whatever it finds.
#pragma once

#include <memory>

#include "solver/base/budget.hpp"
#include "solver/base/options.hpp"
#include "solver/engine/search.hpp"

namespace probant {

/// Its `Unsat` is not certified, and only tells the others of its kind to stop.
class ModelSearch : public Search {
 public:
  /// After `Sat`.
  virtual Model model() = 0;
};

/// The search of `probant models`. Null for formulas that it does not apply to.
std::unique_ptr<ModelSearch> make_cell_search(TermTable& terms, const Options& options, Budget& budget, Terms formulas);

/// Local search on the values of floats, words and Booleans. Null for formulas with other sorts.
std::unique_ptr<ModelSearch> make_value_search(TermTable& terms, const Options& options, Budget& budget,
                                               Terms formulas);
inline bool wants_value_search(const TermTable& /*terms*/, const Options& options, Terms /*formulas*/) {
  return options.float_local_search != 0;
}

}  // namespace probant
