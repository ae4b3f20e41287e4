// Simplification of selectors on constructors, and of equations between constructors, which testers are too.
#pragma once

#include "solver/engine/rewrite/rules.hpp"

namespace probant {

class DatatypeRules final : public Rules {
 public:
  explicit DatatypeRules(RewriteContext& context) : context_(context), terms_(context.terms), proof_(context.proof) {}

  Rewrite step(Term term) override;

 private:
  ClauseId prove_field(Term field);
  Rewrite to_fields(Term equation);

  RewriteContext& context_;
  TermTable& terms_;
  ProofLog& proof_;
};

}  // namespace probant
