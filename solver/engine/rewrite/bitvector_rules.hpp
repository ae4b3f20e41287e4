// Simplification of bit-vector terms before they become circuits, and solving of equalities on them.
//
// Sums keep the shape that the input gave them, and so their shared adders, unless something cancels. Of those that are
// the same polynomial, the first stands for all.
#pragma once

#include "solver/engine/rewrite/arithmetic_rules.hpp"
#include "solver/engine/rewrite/bitvector_polynomials.hpp"
#include "solver/engine/rewrite/bitvector_slices.hpp"

namespace probant {

class BitVectorRules final : public Rules {
 public:
  explicit BitVectorRules(RewriteContext& context) : context_(context), terms_(context.terms) {}

  Rewrite step(Term term) override;
  void push() override;
  void pop() override;

  /// Solves an equality of any sort, or its negation, for a word that `eligible` accepts; the proof is left out. None
  /// if it cannot.
  Definition solve(Term formula, const std::function<bool(Term)>& eligible);
  /// Proves `(= constant value)` from the unit clause of the formula that `solve` found it in.
  ClauseId prove_solution(Term formula, ClauseId unit, Term constant, Term value);

 private:
  Term simplify_sum(Term term);
  Term without_negation(Term term);
  Rewrite step_equality(Term term);
  ClauseId prove_same_equality(Term from, Term to);
  Definition solve_bit(Term atom, Term formula, const std::function<bool(Term)>& eligible);
  [[nodiscard]] bool is_bit_equality(Term term) const;

  RewriteContext& context_;
  TermTable& terms_;
  Words words_{terms_};
  SliceRules slices_{context_};
  WordPolynomials polynomials_{terms_};
  Representatives sums_;
};

}  // namespace probant
