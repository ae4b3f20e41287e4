// Rewrites facts, and splits them into their conjuncts.
#pragma once

#include <vector>

#include "solver/engine/fact.hpp"
#include "solver/engine/rewrite/rewriter.hpp"
#include "solver/terms/signed_terms.hpp"

namespace probant {

class Simplifier {
 public:
  Simplifier(TermTable& terms, ProofLog& proof, Rewriter& rewriter)
      : terms_(terms), proof_(proof), rewriter_(rewriter) {
    met_.push();
  }

  // Both take over the clauses of the facts, and return each conjunct once, without `true`.

  std::vector<Fact> split(const std::vector<Fact>& facts);
  std::vector<Fact> simplify(std::vector<Fact> facts);

 private:
  TermTable& terms_;
  ProofLog& proof_;
  Rewriter& rewriter_;
  SignedTerms met_;
  std::vector<Fact> stack_;
};

}  // namespace probant
