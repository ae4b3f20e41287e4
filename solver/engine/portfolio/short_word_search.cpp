// Looks for a model in which each word has few significant bits, so that wide products have small circuits (after
// Bryant, Kroening, Ouaknine, Seshia, Strichman and Brady). The other bits are 0, and then copies of the sign; then the
// number of bits doubles.
#include "solver/engine/engine.hpp"
#include "solver/engine/portfolio/model_search.hpp"
#include "solver/engine/portfolio/word_census.hpp"

namespace probant {

namespace {

constexpr std::uint32_t kFirstBits = 4;
constexpr std::uint64_t kStepsOfSubterm = 16;
constexpr std::uint64_t kStepsOfAdder = 2;

class ShortWordSearch final : public ModelSearch {
 public:
  ShortWordSearch(const SearchTask& task, Terms formulas, WordCensus census)
      : task_(task), budget_(task.budget), formulas_(formulas.begin(), formulas.end()), census_(std::move(census)) {}

  Outcome resume(std::uint64_t steps) override {
    budget_.start(steps);
    while (4 * bits_ <= census_.widest_product) {
      if (!engine_ && steps < budget_.get().steps() + cost_of_start()) return Outcome::Paused;
      if (!engine_) start();
      const sat::Result result = engine_->check({});
      if (result == sat::Result::Sat) return Outcome::Sat;
      if (budget_.get().exhausted() || task_.budget.exhausted()) return Outcome::Paused;
      engine_.reset();
      if (std::exchange(is_signed_, !is_signed_)) bits_ *= 2;
    }
    return Outcome::GaveUp;
  }

  Model model() override {
    Model model = engine_->model();
    model.drop_entries_from(first_symbol_);
    return model;
  }

 private:
  [[nodiscard]] std::uint64_t cost_of_start() const {
    return census_.size * kStepsOfSubterm + census_.product_bits * bits_ * kStepsOfAdder;
  }

  void start() {
    TermTable& terms = task_.terms;
    Words words(terms);
    budget_.get().spend(cost_of_start());
    engine_ = std::make_unique<Engine>(terms, task_.options, budget_.get(), nullptr);
    for (const Term constant : census_.constants) {
      if (words.width(constant) <= bits_) continue;
      const Term low = terms.call(terms.declare("@short", {}, words.sort(bits_)), {});
      const std::uint32_t rest = words.width(constant) - bits_;
      const Term high = is_signed_ ? words.repeat(words.top_bit(low), rest) : words.constant(0, rest);
      engine_->assert_formula(terms.equal(constant, words.concat(high, low)));
    }
    for (const Term formula : formulas_) engine_->assert_formula(formula);
  }

  SearchTask task_;
  InnerBudget budget_;
  std::vector<Term> formulas_;
  WordCensus census_;
  Symbol first_symbol_ = task_.terms.declare("@first", {}, Sort::Bool);
  std::uint32_t bits_ = kFirstBits;
  bool is_signed_ = false;
  std::unique_ptr<Engine> engine_;
};

}  // namespace

std::unique_ptr<ModelSearch> make_short_word_search(const SearchTask& task, Terms formulas) {
  WordCensus census(task.terms, formulas);
  if (census.widest_product < 8 * kFirstBits) return nullptr;
  return std::make_unique<ShortWordSearch>(task, formulas, std::move(census));
}

}  // namespace probant
