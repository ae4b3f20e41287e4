// A search for a finite model that can be run in slices, beside the search for a refutation.
#pragma once

#include <cstdint>
#include <memory>

#include "solver/base/budget.hpp"
#include "solver/sat/literal.hpp"
#include "solver/terms/model.hpp"

namespace probant {

class ModelSearch {
 public:
  /// Returns null for formulas that it does not apply to.
  using Maker = std::unique_ptr<ModelSearch> (*)(TermTable& terms, Terms formulas, Budget& budget);

  ModelSearch() = default;
  ModelSearch(const ModelSearch&) = delete;
  ModelSearch& operator=(const ModelSearch&) = delete;
  virtual ~ModelSearch() = default;

  /// Searches on for about this many steps. `Unsat` means only that it has given up for good.
  virtual sat::Result search(std::uint64_t steps) = 0;
  /// After `Sat`.
  virtual Model model() = 0;
};

}  // namespace probant
