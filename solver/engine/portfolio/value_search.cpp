// Lets the local search of solver/theories/floats join the portfolio.
#include "solver/engine/portfolio/model_search.hpp"
#include "solver/theories/floats/local_search.hpp"

namespace probant {

namespace {

class ValueSearch final : public ModelSearch {
 public:
  ValueSearch(floats::ValueGraph graph, const Options& options, Budget& budget)
      : graph_(std::move(graph)), search_(graph_, budget, static_cast<std::uint64_t>(options.seed)) {}

  Outcome resume(std::uint64_t steps) override { return search_.run(steps) ? Outcome::Sat : Outcome::Paused; }
  Model model() override { return graph_.model(); }

 private:
  floats::ValueGraph graph_;
  floats::LocalSearch search_;
};

}  // namespace

std::unique_ptr<ModelSearch> make_value_search(const SearchTask& task, Terms formulas) {
  floats::ValueGraph graph(task.terms);
  if (!graph.build(formulas)) return nullptr;
  return std::make_unique<ValueSearch>(std::move(graph), task.options, task.budget);
}

}  // namespace probant
