// The rule `congruence`: classes of equal terms, joined only as the certificate says.
//
// A union-find forest in which a link may carry a sign, so that joining two Boolean terms joins their negations too.
// A class that has a value has it as its root.
#pragma once

#include "checker/rules.hpp"

namespace probant::check {

class Congruence {
 public:
  explicit Congruence(const Context& context) : terms_(context.terms), facts_(context.facts) {}

  /// Contradicts the facts if they and the joins of `pairs` are inconsistent.
  void check(TermSpan pairs);

 private:
  Term find(Term term);
  bool same(Term a, Term b) { return a == b || find(a) == find(b); }
  void join(Term a, Term b);
  bool congruent(Term s, Term t);
  bool reduces(Term s, Term t);
  bool evaluates(Term s, Term t);

  Terms& terms_;
  Facts& facts_;
  TermMap parents_;
  TermMap seen_;
  std::vector<Term> values_;
};

}  // namespace probant::check
