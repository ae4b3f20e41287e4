// Simplification of bit-vector terms before they become circuits, and solving of equalities on them.
//
// Sums keep the shape that the input gave them, and so their shared adders, unless something cancels. Of those that are
// the same polynomial, the first stands for all.
#pragma once

#include "solver/theories/bitvectors/logic.hpp"
#include "solver/theories/bitvectors/polynomials.hpp"
#include "solver/theories/bitvectors/slices.hpp"
#include "solver/theories/rewriting/representatives.hpp"

namespace probant::bitvectors {

class BitVectorRules final : public Rules {
 public:
  explicit BitVectorRules(RewriteContext& context) : context_(context), terms_(context.terms) {}

  Rewrite step(Term term) override;
  [[nodiscard]] const char* counter() const override { return "rewrite.bitvector-steps"; }
  void push() override;
  void pop() override;

  Definition solve(Term formula, const std::function<bool(Term)>& eligible) override;
  ClauseId prove_solution(Term formula, ClauseId unit, Term constant, Term value) override;

 private:
  Rewrite step_word(Term term);
  Rewrite step_logic(Term term);
  Term narrow_sum(Term term);
  Term simplify_sum(Term term);
  Term with_constant_last(Term term);
  Term first_of_its_polynomial(Term term);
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
  WordLogic logic_{context_};
  Representatives sums_;
};

}  // namespace probant::bitvectors
