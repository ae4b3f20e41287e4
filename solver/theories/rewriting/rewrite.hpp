// The result of simplifying a term, and ways to prove one.
#pragma once

#include <vector>

#include "solver/terms/proof_log.hpp"

namespace probant {

/// `proof` is the one-literal clause `(= original result)`. There is none if nothing changed or nothing is logged.
struct Rewrite {
  Term result;
  ClauseId proof = kNoClause;
};

/// Each function returns a rewrite from `from` to `to`, or the steps for one. Clauses passed in are not released.
class RewriteProver {
 public:
  RewriteProver(TermTable& terms, ProofLog& proof) : terms_(terms), proof_(proof) {}

  /// One `congruence` step with these hints and pairs.
  Rewrite by_congruence(Term from, Term to, Hints hints, Terms pairs);
  /// A `congruence` step for each value of `condition`.
  Rewrite by_condition(Term from, Term to, Term condition, Terms pairs_if_true, Terms pairs_if_false);
  /// For Boolean terms: under each assignment to the few `cases`, unit propagation through the defining clauses of
  /// `connectives`, listed from the inside out, gives both terms the same value.
  Rewrite by_cases(Term from, Term to, Terms connectives, Terms cases);
  /// Given the clauses `¬from to` and `from ¬to`, in which `true` and `false` may be left out. Releases them.
  Rewrite by_implications(Term from, Term to, ClauseId forward, ClauseId backward);
  /// Given the clause that holds `from ^ !value` alone, which it releases.
  Rewrite to_constant(Term from, bool value, ClauseId unit);
  Rewrite by_polynomial(Term from, Term to);

 private:
  /// Outside the term table, since nothing but the certificate needs it.
  proof::Literal equality(Term from, Term to);
  ClauseId refute_cases(Terms cases);

  TermTable& terms_;
  ProofLog& proof_;
  std::vector<proof::Literal> clause_;
  std::vector<proof::Literal> pairs_;
  std::vector<proof::Hint> hints_;
};

}  // namespace probant
