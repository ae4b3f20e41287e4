// Simplification of `select` over `store` and over constant arrays.
#pragma once

#include <vector>

#include "solver/theories/arrays/offsets.hpp"
#include "solver/theories/rewriting/rules.hpp"

namespace probant::arrays {

class ArrayRules final : public Rules {
 public:
  explicit ArrayRules(RewriteContext& context) : context_(context), terms_(context.terms), proof_(context.proof) {}

  Rewrite step(Term term) override;
  [[nodiscard]] const char* counter() const override { return "rewrite.array-steps"; }
  void push() override { scopes_.push_back(terms_.size()); }
  void pop() override {
    lanes_.forget_from(scopes_.back());
    scopes_.pop_back();
  }

 private:
  Rewrite skip_other_offsets(Term read);
  Rewrite to_cases(Term read);
  bool differ_by_constant(Term first, Term second);
  [[nodiscard]] std::vector<Term> variable_addends(Term word) const;

  RewriteContext& context_;
  TermTable& terms_;
  ProofLog& proof_;
  Lanes lanes_{terms_};
  std::vector<std::uint32_t> scopes_;
};

}  // namespace probant::arrays
