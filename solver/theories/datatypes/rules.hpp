// Simplification of selectors on constructors, and of equations between constructors, which testers are too.
#pragma once

#include "solver/theories/rewriting/rules.hpp"

namespace probant::datatypes {

class DatatypeRules final : public Rules {
 public:
  explicit DatatypeRules(RewriteContext& context) : context_(context), terms_(context.terms), proof_(context.proof) {}

  Rewrite step(Term term) override;
  [[nodiscard]] const char* counter() const override { return "rewrite.datatype-steps"; }

 private:
  ClauseId prove_field(Term field);
  Rewrite to_fields(Term equation);

  RewriteContext& context_;
  TermTable& terms_;
  ProofLog& proof_;
};

}  // namespace probant::datatypes
