// Model-based instantiation: looks for a model, or for instances that refute, over sorts of any size.
//
// Each round solves the abstraction, extends its model to a candidate, and examines the quantifiers that the assertions
// need to be true. Counterexamples become instances. If there is none, nested refutations certify the candidate. If the
// abstraction is refuted, the engine gets the instances, and proves the same with a log.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <vector>

#include "solver/engine/portfolio/mbqi/examiner.hpp"
#include "solver/engine/portfolio/mbqi/unfolding.hpp"
#include "solver/engine/portfolio/model_search.hpp"

namespace probant::mbqi {

/// What is wanted of a candidate that has no counterexample.
enum class Certification : std::uint8_t { None, Unlogged, Logged };

class InstanceSearch final : public ModelSearch {
 public:
  /// Unless it only refutes, it leaves to other searches the formulas whose variables all have declared sorts.
  static MakeSearch make;
  /// Whether no function is applied to a variable, and no array is read at one.
  static bool is_pure(const TermTable& terms, Terms formulas);

  InstanceSearch(TermTable& terms, const Options& options, Budget& budget, Terms formulas, Certification certification);

  Outcome resume(std::uint64_t steps) override;
  Model model() override { return std::move(*model_); }
  bool help(LoggedSearch& engine) override;
  void report(Statistics& statistics) const override;

 private:
  /// Of a quantifier.
  struct Lemmas {
    std::vector<Term> witnesses;
    Term skolem_body;          // as the abstraction has it, like the next
    std::vector<Term> nested;  // the instances that have quantifiers
    bool is_original = false;
  };
  /// The ranges of variables are at most `size` wide while `literal` is assumed.
  struct Ranges {
    std::vector<Term> widths;
    std::size_t bounded = 0;
    Rational size = 1;
    Term literal;
  };

  void start();
  Term add(Term formula);
  void note_applications(Term formula);
  bool instantiate(Instance instance);
  void skolemize(Term forall);
  void separate(Term equality);
  void prepare(Term forall);
  void expand(Term forall, const IndexSets::Shape& shape);
  void catch_up();
  std::optional<Outcome> round();
  std::optional<Outcome> loosen(std::vector<Term> assumed_calls);
  std::optional<Model> guess();
  bool computes(Model& candidate);
  bool examine(Model& candidate, bool adds);
  std::optional<Outcome> try_model();
  Outcome certify(Model candidate);

  TermTable& terms_;
  Budget& outer_budget_;
  Options options_;
  InnerBudget budget_;
  std::vector<Term> formulas_;
  Certification certification_;
  LinearForms forms_{terms_};
  Substitution substitution_{terms_};
  Abstraction ground_;
  IndexSets sets_{terms_};
  Prover prover_;
  Examiner examiner_{terms_, options_, budget_.get(), forms_, sets_};
  std::optional<Macros> macros_;
  std::optional<Unfolding> unfolding_;

  std::vector<Term> images_;  // of the formulas
  std::map<Term, Term> quantifier_of_;
  std::map<Term, Lemmas> lemmas_;
  std::size_t prepared_ = 0;  // proxies
  std::set<Term> added_;
  std::set<Term> noted_;
  std::vector<Term> calls_;
  std::vector<Term> first_calls_;  // of defined functions, in the formulas
  std::vector<Term> unseparated_;  // equalities of arrays
  std::vector<Instance> instances_;
  Ranges ranges_;
  std::size_t guesses_ = 0;
  std::size_t next_slopes_ = 1;  // after this many guesses
  std::uint64_t rounds_ = 0;
  std::uint64_t deepenings_ = 0;
  std::optional<Model> model_;
};

}  // namespace probant::mbqi
