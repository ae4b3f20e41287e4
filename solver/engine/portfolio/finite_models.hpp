// Looks for a model in which the quantified sorts are finite, and small enough to go through.
//
// Each model of the abstraction is evaluated. Where a quantifier differs from its proxy, the counterexamples become
// instances, or a Skolem lemma is added.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <vector>

#include "solver/engine/portfolio/abstraction.hpp"
#include "solver/engine/portfolio/model_search.hpp"
#include "solver/terms/binders.hpp"

namespace probant {

class FiniteModels final : public ModelSearch {
 public:
  /// Whether a model of the formulas could be evaluated.
  static bool applies(const TermTable& terms, const Options& options, Terms formulas);
  static std::unique_ptr<ModelSearch> make(const SearchTask& task, Terms formulas) {
    return std::make_unique<FiniteModels>(task.terms, task.options, task.budget, formulas);
  }

  FiniteModels(TermTable& terms, const Options& options, Budget& budget, Terms formulas);

  Outcome resume(std::uint64_t steps) override;
  Model model() override;

 private:
  using Proxy = Abstraction::Proxy;

  bool refine();
  void instantiate(const Proxy& proxy, Model& model, const std::map<Term, Term>& names);
  void skolemize(Proxy proxy);

  TermTable& terms_;
  Budget& outer_budget_;
  Options options_;
  InnerBudget budget_;
  Abstraction ground_;
  Substitution substitution_;
  std::vector<Term> formulas_;
  TermMap<std::uint8_t> asserted_;
  TermMap<std::uint8_t> skolemized_;
  std::uint64_t allowed_work_ = 1 << 20;  // on one candidate; it grows, so that no turn is overrun by much
};

}  // namespace probant
