// Decides formulas over words as formulas over integers, in an engine of its own.
//
// That engine writes into the same certificate. It takes the formulas as assumptions, so its refutation is a clause of
// their negations, which the main engine then takes as a lemma.
#include "solver/engine/engine.hpp"
#include "solver/engine/portfolio/model_search.hpp"
#include "solver/engine/portfolio/word_census.hpp"

namespace probant {

namespace {

constexpr std::size_t kArithmeticForBitwise = 8;  // operators
constexpr std::uint64_t kStepsOfTerm = 8;
constexpr std::uint64_t kPriceOfStep = 4;  // beside one on circuits

class IntegerSearch final : public ModelSearch {
 public:
  IntegerSearch(const SearchTask& task, Terms formulas, std::size_t size)
      : task_(task), options_(task.options), budget_(task.budget), size_(size) {
    options_.words_as_integers = 1;
    query_.assumptions.assign(formulas.begin(), formulas.end());
    query_.is_aside = true;
    budget_.get().count_propagation();
  }

  Outcome resume(std::uint64_t steps) override {
    if (!engine_) {
      if (steps < size_ * kStepsOfTerm) return Outcome::Paused;
      task_.budget.spend(size_ * kStepsOfTerm);
      engine_ = std::make_unique<Engine>(task_.terms, options_, budget_.get(), task_.writer);
    }
    budget_.start(1 + steps / kPriceOfStep);
    const sat::Result result = engine_->check(query_);
    task_.budget.spend(budget_.get().steps() * (kPriceOfStep - 1));
    if (result == sat::Result::Unknown) return budget_.get().exhausted() ? Outcome::Paused : Outcome::GaveUp;
    return result == sat::Result::Sat ? Outcome::Sat : Outcome::Unsat;
  }

  Model model() override { return engine_->model(); }
  bool help(LoggedSearch& engine) override {
    engine.add_lemma(engine_->lemma().clause, engine_->lemma().id);
    has_helped_ = true;
    return true;
  }
  void report(Statistics& statistics) const override {
    statistics.add("words.refuted-as-integers", has_helped_ ? 1 : 0);
  }

 private:
  SearchTask task_;
  Options options_;
  InnerBudget budget_;
  std::size_t size_;
  Query query_;
  std::unique_ptr<Engine> engine_;
  bool has_helped_ = false;
};

}  // namespace

std::unique_ptr<ModelSearch> make_integer_search(const SearchTask& task, Terms formulas) {
  const WordCensus census(task.terms, formulas);
  if (task.options.word_integers == 2) return std::make_unique<IntegerSearch>(task, formulas, 0);
  if (census.arithmetic <= census.bitwise * kArithmeticForBitwise) return nullptr;
  return std::make_unique<IntegerSearch>(task, formulas, census.size);
}

}  // namespace probant
