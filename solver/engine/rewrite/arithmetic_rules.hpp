// Simplification of comparisons and sums by their linear forms, and solving of linear equalities.
#pragma once

#include <functional>

#include "solver/engine/rewrite/representatives.hpp"
#include "solver/engine/rewrite/rules.hpp"

namespace probant {

/// `constant` is equal to `value.result`.
struct Definition {
  Term constant;
  Rewrite value;
};

class ArithmeticRules final : public Rules {
 public:
  explicit ArithmeticRules(RewriteContext& context)
      : context_(context), terms_(context.terms), proof_(context.proof), prover_(context.prover) {}

  Rewrite step(Term term) override;
  void push() override;
  void pop() override;

  /// Solves a numeric equality for a constant that `eligible` accepts; the proof is left out. None if it cannot.
  Definition solve(Term equality, const std::function<bool(Term)>& eligible);
  /// Proves `to` from the unit clause of `from`, an equality that is a multiple of it.
  ClauseId prove_same_equality(Term from, ClauseId unit, Term to);

 private:
  Rewrite step_inequality(Term term);
  Rewrite step_equality(Term term);
  Rewrite step_conversion(Term term);
  Rewrite step_call(Term term);
  Term representative(Term sum);
  ClauseId prove_bound(Term equality, Term bound);

  RewriteContext& context_;
  TermTable& terms_;
  ProofLog& proof_;
  RewriteProver& prover_;
  Representatives bounds_;
  Representatives sums_;
};

}  // namespace probant
