// Simplification of `select` over `store` and over constant arrays.
#pragma once

#include <vector>

#include "solver/theories/rewriting/rules.hpp"

namespace probant::arrays {

class ArrayRules final : public Rules {
 public:
  explicit ArrayRules(RewriteContext& context) : context_(context), terms_(context.terms), proof_(context.proof) {}

  Rewrite step(Term term) override;
  [[nodiscard]] const char* counter() const override { return "rewrite.array-steps"; }

 private:
  Rewrite skip_other_constants(Term read);
  Rewrite to_cases(Term read);
  bool differ_by_constant(Term first, Term second);
  [[nodiscard]] std::vector<Term> variable_addends(Term word) const;

  RewriteContext& context_;
  TermTable& terms_;
  ProofLog& proof_;
  std::vector<Term> path_;
};

}  // namespace probant::arrays
