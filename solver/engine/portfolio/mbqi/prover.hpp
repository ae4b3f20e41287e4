// Writes the nested refutations of a model.
#pragma once

#include <optional>

#include "solver/base/budget.hpp"
#include "solver/base/options.hpp"
#include "solver/terms/model.hpp"

namespace probant::mbqi {

/// None if it takes more work than this, where 0 is as much as the checker allows.
Term try_to_evaluate(Model& model, Term term, std::uint64_t work);

class Prover {
 public:
  Prover(TermTable& terms, const Options& options, Budget& budget, bool logs)
      : terms_(terms), options_(options), budget_(budget), logs_(logs) {}

  /// Refutes the formulas, with a head start from the instances. None if they have a model, or if it gives up; it
  /// throws `Undecided` if the budget runs out.
  std::optional<proof::Nested> refute(Terms formulas, Span<Instance> instances = {});
  /// Proves those of the formulas, or of their conjuncts, that are too much to evaluate. Returns whether all are true.
  /// `witnesses` has counterexamples to quantifiers.
  bool certify(Model& model, Terms formulas, Span<Instance> witnesses);

 private:
  std::vector<Term> facts_about(Model& model, Term formula);
  Term closure(Model& model, Sort sort);

  TermTable& terms_;
  const Options& options_;
  Budget& budget_;
  bool logs_;
};

}  // namespace probant::mbqi
