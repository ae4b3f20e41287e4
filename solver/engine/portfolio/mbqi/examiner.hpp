// Holds a quantifier against a candidate model, and turns its counterexamples into instances.
//
// A variable that is an argument of a function gets a term of its index set with the right value, if it can. Once those
// are put in, the functions are applied to ground terms only, and the other variables get their terms by projection.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "solver/engine/portfolio/mbqi/game.hpp"
#include "solver/engine/portfolio/mbqi/index_sets.hpp"

namespace probant::mbqi {

class Examiner {
 public:
  Examiner(TermTable& terms, const Options& options, Budget& budget, LinearForms& forms, IndexSets& sets)
      : terms_(terms), options_(options), budget_(budget), forms_(forms), sets_(sets) {}

  /// The model must outlive the calls of `refute`. `names` has ground terms for its elements.
  void start(Model& model, std::map<Term, Term> names);

  struct Refutation {
    std::vector<std::vector<Term>> instances;  // none if the quantifier holds
    bool has_guess = false;                    // they are from no finite stock
  };
  /// It may throw `Undecided` or `NotEvaluable`.
  Refutation refute(Term forall);

 private:
  using Shape = IndexSets::Shape;
  /// The ground terms of a formula, and the constants that stand for them.
  struct Parameters {
    std::map<Sort, std::size_t> used;
    std::vector<std::pair<Term, Term>> pairs;
  };

  Term interpret(Term root, Parameters* parameters);
  Term read(Term array, Term index, int depth);
  Term parameter(Parameters& parameters, Term ground);
  std::optional<std::vector<Term>> project(Term forall, Refutation& refutation);
  std::optional<std::vector<Term>> find_values(Term forall);
  std::vector<std::map<Term, Term>> index_values(const Shape& shape);
  bool enumerate(const Shape& shape, const std::vector<std::map<Term, Term>>& indices, Refutation& refutation);
  Term restricted(const Shape& shape, const std::vector<std::map<Term, Term>>& indices);
  void complete(Term forall, std::vector<Term> values, const std::vector<std::map<Term, Term>>& indices,
                Refutation& refutation);
  Term name(Term term);

  TermTable& terms_;
  const Options& options_;
  Budget& budget_;
  LinearForms& forms_;
  IndexSets& sets_;
  Substitution substitution_{terms_};
  Model* model_ = nullptr;
  std::map<Term, Term> names_;
  std::optional<Game> game_;
  std::set<Term> true_formulas_;  // without symbols, in sorts of the game's sizes
  std::map<Sort, std::vector<Term>> parameters_;
};

}  // namespace probant::mbqi
