// Looks for a model of floats in smaller formats, after Zeljić, Wintersteiger and Rümmer (IJCAR 2014).
//
// An engine of its own, which logs nothing, solves a copy of the formulas with fewer digits. Local search then starts
// from that model, in the true formats. If the copy has no model, or none that can be mended, it gets more digits.
#include <optional>

#include "solver/engine/engine.hpp"
#include "solver/engine/portfolio/model_search.hpp"
#include "solver/theories/floats/local_search.hpp"
#include "solver/theories/floats/narrowing.hpp"

namespace probant {

namespace {

constexpr std::uint32_t kFirstPrecision = 4;
constexpr std::uint64_t kMendingSteps = 20000;

class NarrowSearch final : public ModelSearch {
 public:
  NarrowSearch(TermTable& terms, floats::ValueGraph graph, const Options& options, Budget& budget)
      : terms_(terms), graph_(std::move(graph)), options_(options), outer_budget_(budget), budget_(budget) {
    options_.float_real_lemmas = 0;  // with few digits, the errors are too large to help
  }

  Outcome resume(std::uint64_t steps) override {
    budget_.start(steps);
    while (budget_.get().spend() && !outer_budget_.exhausted()) {
      if (!engine_ && !start()) return Outcome::GaveUp;
      const sat::Result result = engine_->check({});
      if (result == sat::Result::Unknown && budget_.get().exhausted()) break;
      if (result == sat::Result::Sat && mend()) return Outcome::Sat;
      engine_.reset();
      precision_ += precision_ / 2;
    }
    return Outcome::Paused;
  }

  Model model() override { return graph_.model(); }

 private:
  bool start() {
    copy_ = std::make_unique<floats::Narrowing>(terms_, graph_, precision_);
    if (!copy_->saves_work()) return false;
    engine_ = std::make_unique<Engine>(terms_, options_, budget_.get(), nullptr);
    for (const Term formula : copy_->formulas()) engine_->assert_formula(formula);
    return true;
  }

  bool mend() {
    for (const auto variable : graph_.variables()) graph_.assign(variable, copy_->value(engine_->model(), variable));
    graph_.update();
    graph_.keep();
    return floats::LocalSearch(graph_, outer_budget_, precision_).run(kMendingSteps);
  }

  TermTable& terms_;
  floats::ValueGraph graph_;
  Options options_;
  Budget& outer_budget_;
  InnerBudget budget_;
  std::uint32_t precision_ = kFirstPrecision;
  std::unique_ptr<floats::Narrowing> copy_;
  std::unique_ptr<Engine> engine_;
};

}  // namespace

std::unique_ptr<ModelSearch> make_narrow_search(const SearchTask& task, Terms formulas) {
  floats::ValueGraph graph(task.terms);
  if (!graph.build(formulas)) return nullptr;
  return std::make_unique<NarrowSearch>(task.terms, std::move(graph), task.options, task.budget);
}

}  // namespace probant
