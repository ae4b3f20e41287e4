// Simplification of `or`, `=`, `ite` and `distinct`, at any sort.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/theories/rewriting/representatives.hpp"
#include "solver/theories/rewriting/rules.hpp"

namespace probant {

class CoreRules final : public Rules {
 public:
  explicit CoreRules(RewriteContext& context) : context_(context), terms_(context.terms), prover_(context.prover) {}

  Rewrite step(Term term) override;
  [[nodiscard]] const char* counter() const override { return "rewrite.core-steps"; }
  void push() override { disjunctions_.push(); }
  void pop() override { disjunctions_.pop(); }

 private:
  Rewrite step_or(Term term);
  Rewrite step_equal(Term term);
  Rewrite step_ite(Term term);
  Rewrite step_boolean_ite(Term term);
  Rewrite step_distinct(Term term);
  Rewrite to_or(Term from, Term to, Terms cases);
  void start_marking();
  [[nodiscard]] bool marked(Term term) const { return marks_[term.code()] == stamp_; }

  RewriteContext& context_;
  TermTable& terms_;
  RewriteProver& prover_;
  Representatives disjunctions_;
  std::vector<std::uint32_t> marks_;  // by a term's code
  std::uint32_t stamp_ = 0;
  std::vector<Term> kept_;
};

}  // namespace probant
