// Simplification of comparisons and sums by their linear forms, and solving of linear equalities.
#pragma once

#include <functional>

#include "solver/theories/rewriting/representatives.hpp"
#include "solver/theories/rewriting/rules.hpp"

namespace probant::arithmetic {

class ArithmeticRules final : public Rules {
 public:
  explicit ArithmeticRules(RewriteContext& context)
      : context_(context), terms_(context.terms), proof_(context.proof), prover_(context.prover) {}

  Rewrite step(Term term) override;
  [[nodiscard]] const char* counter() const override { return "rewrite.arithmetic-steps"; }
  void push() override;
  void pop() override;

  Definition solve(Term equality, const std::function<bool(Term)>& eligible) override;
  ClauseId prove_solution(Term formula, ClauseId unit, Term constant, Term value) override {
    return prove_same_equality(formula, unit, terms_.equal(constant, value));
  }

 private:
  /// Proves `to` from the unit clause of `from`, an equality that is a multiple of it.
  ClauseId prove_same_equality(Term from, ClauseId unit, Term to);
  Rewrite step_inequality(Term term);
  Rewrite step_equality(Term term);
  Rewrite step_conversion(Term term);
  Term as_address(Term sum);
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

}  // namespace probant::arithmetic
