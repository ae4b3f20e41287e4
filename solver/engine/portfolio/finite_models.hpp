// Looks for a model in which the quantified sorts are finite, after Reynolds, Tinelli, Goel and Krstić.
//
// An engine of its own, which logs nothing, gets the formulas with a new Boolean constant for each quantifier. A sort
// of at most k elements is k constants, one of which each term of the sort is equal to; these clauses hold under an
// assumption, and a sort grows when its assumption is in a core. Each candidate model is evaluated, and where a
// quantifier differs from its constant, the counterexamples become instances, or a Skolem lemma is added. No lemma
// depends on a size, so all are kept as the sorts grow.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <vector>

#include "solver/engine/engine.hpp"
#include "solver/engine/portfolio/model_search.hpp"
#include "solver/terms/binders.hpp"

namespace probant {

class FiniteModels final : public ModelSearch {
 public:
  /// Whether a model of the formulas could be evaluated.
  static bool applies(const TermTable& terms, const Options& options, Terms formulas);
  static std::unique_ptr<ModelSearch> make(TermTable& terms, const Options& options, Budget& budget, Terms formulas) {
    return std::make_unique<FiniteModels>(terms, options, budget, formulas);
  }

  FiniteModels(TermTable& terms, const Options& options, Budget& budget, Terms formulas);

  Outcome resume(std::uint64_t steps) override;
  Model model() override;

 private:
  struct Domain {
    std::vector<Term> elements;  // those that are not needed are equal to the first
    std::vector<Term> members;   // the terms of the sort
    std::size_t ordered = 0;     // members that may take only the first few elements
    std::size_t covered = 0;     // members that have their clause for this size
    Term exceeded;               // its negation is assumed
  };
  struct Proxy {
    Term forall;
    Term constant;
    bool skolemized = false;
  };
  static constexpr std::uint8_t kPositive = 1;
  static constexpr std::uint8_t kNegative = 2;

  Term new_constant(Sort sort);
  void add(Term formula);
  void note_polarities(Term formula);
  Term abstract(Term term);
  void grow(Sort sort);
  void cover_members();
  void grow_in_core();
  bool refine();
  bool instantiate(const Proxy& proxy, Model& model, const std::map<Term, Term>& names);
  void skolemize(std::size_t proxy);

  TermTable& terms_;
  Budget& outer_budget_;
  Options options_;
  InnerBudget budget_;
  Engine engine_;
  Substitution substitution_;
  std::vector<Term> formulas_;
  Symbol first_symbol_;

  std::map<Sort, Domain> domains_;
  std::vector<Proxy> proxies_;
  TermMap<Term> abstractions_;
  TermMap<std::uint8_t> polarities_;
  TermMap<std::uint8_t> asserted_;
  std::vector<Term> stack_;
  std::uint64_t lemmas_ = 0;
  std::uint64_t rounds_ = 0;
};

}  // namespace probant
