// The engine's search for a refutation and the searches for a model take turns, each turn longer than the last.
//
// Turns are counted in steps, so the result is the same on every machine. No search is made before its first turn, and
// what one overspends is taken from its next turns.
#pragma once

#include <vector>

#include "solver/base/budget.hpp"
#include "solver/base/options.hpp"
#include "solver/base/statistics.hpp"
#include "solver/engine/search.hpp"

namespace probant {

class Portfolio final : public Scheduler {
 public:
  enum class Purpose : std::uint8_t {
    Answer,        // of a query that is not logged
    LoggedAnswer,  // a model needs the text of its nested refutations
    Refutation,    // a model only ends the search
  };

  struct Task {
    TermTable& terms;
    const Options& options;
    Budget& budget;
    Purpose purpose;
    Span<Instance> instances{};  // with which the engine starts
  };

  explicit Portfolio(const Task& task) : task_(task) {}

  /// A model of another search has been evaluated, within the checker's limits.
  Finding run(LoggedSearch* own, std::vector<Term> formulas, Kind kind) override;
  /// Of the searches that have ended.
  [[nodiscard]] const Statistics& statistics() const { return statistics_; }

 private:
  Task task_;
  Statistics statistics_;
};

}  // namespace probant
