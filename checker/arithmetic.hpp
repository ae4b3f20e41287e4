// The rules `farkas` and `polynomial`, which both rest on linear forms (section 6 of proofs/FORMAT.md).
#pragma once

#include <map>

#include "checker/rules.hpp"

namespace probant::check {

class Arithmetic {
 public:
  explicit Arithmetic(const Context& context) : context_(context), terms_(context.terms) {}

  /// Contradicts the facts if their multiples add up to a false comparison of constants.
  void farkas(std::span<const Number> multipliers);
  void offer_polynomial(TermSpan parameters);
  /// Must be called when the term table has been cut back.
  void forget_removed_terms() { atoms_.resize(std::min<std::size_t>(atoms_.size(), terms_.size())); }

 private:
  struct Summand {
    Term leaf;
    Number coefficient;
  };
  struct LinearForm {
    std::vector<Summand> summands;
    Number constant;
  };
  /// An atom says `sum ≤ bound[0]`. Its negation says `−sum ≤ bound[1]`, with `<` unless the sum is integral.
  struct Atom {
    std::vector<Summand> sum;
    Number bound[2];
    bool integral = false;
  };
  /// From the sorted variables of a product to its coefficient.
  using Polynomial = std::map<std::vector<Term>, Number>;

  Number& weight(Term term);
  bool open(Term term, const Number& factor);
  void distribute(Term term, const Number& factor);
  LinearForm difference(Term a, Term b);
  const Atom& atom(Term term);
  Polynomial expand(const LinearForm& form, const std::map<Term, Polynomial>& products) const;

  const Context& context_;
  const Terms& terms_;
  std::vector<std::unique_ptr<Atom>> atoms_;  // by node
  TermMap slots_;                             // where a term's weight is
  std::vector<Number> weights_;
  std::vector<Term> pending_;  // a heap of the terms whose weight has yet to be handed down
};

}  // namespace probant::check
