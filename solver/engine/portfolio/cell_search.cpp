// Lets the search of solver/finite, which goes through all cells of the function tables, join the portfolio.
#include "solver/engine/portfolio/model_search.hpp"
#include "solver/finite/finder.hpp"

namespace probant {

namespace {

class CellSearch final : public ModelSearch {
 public:
  CellSearch(TermTable& terms, Terms formulas, Budget& budget) : finder_(terms, formulas, budget) {}

  Outcome resume(std::uint64_t steps) override {
    const sat::Result result = finder_.search(steps);
    if (result == sat::Result::Unknown) return Outcome::Paused;
    return result == sat::Result::Sat ? Outcome::Sat : Outcome::GaveUp;
  }
  Model model() override { return finder_.model(); }

 private:
  finite::Finder finder_;
};

}  // namespace

std::unique_ptr<ModelSearch> make_cell_search(const SearchTask& task, Terms formulas) {
  return finite::Finder::applies(task.terms, formulas) ? std::make_unique<CellSearch>(task.terms, formulas, task.budget)
                                                       : nullptr;
}

}  // namespace probant
