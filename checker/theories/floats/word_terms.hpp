// The bit-vector terms and formulas that floats unfold into. Nothing is folded or simplified.
#pragma once

#include "checker/theories/floats/floats.hpp"

namespace probant::check {

struct WordTerms : FloatTerms {
  Builder& build;

  Term all(auto... formulas) const { return build(Op::And, formulas...); }
  Term any(auto... formulas) const { return build(Op::Or, formulas...); }
  Term equal(Term a, Term b) const { return build(Op::Equal, a, b); }
  Term differ(Term a, Term b) const { return negate(equal(a, b)); }
  Term ite(Term condition, Term a, Term b) const { return build(Op::Ite, condition, a, b); }

  Term is(Term w, const mpz_class& value) const { return equal(w, like(w, value)); }
  Term is_not(Term w, const mpz_class& value) const { return negate(is(w, value)); }
  Term at_most(Term a, Term b) const { return terms.make(Op::BvUle, kBool, 0, std::array{a, b}); }
  Term exceeds(Term w, const mpz_class& value) const { return negate(at_most(w, like(w, value))); }

  Term apply(Op op, Term a, Term b) const { return terms.make(op, terms.sort(a), 0, std::array{a, b}); }
  Term invert(Term w) const { return unary(Op::BvNot, terms.sort(w), w); }
  Term plus(Term a, Term b) const { return apply(Op::BvAdd, a, b); }
  Term minus(Term a, Term b) const { return apply(Op::BvSub, a, b); }
  Term offset(Term w, long amount) const { return plus(w, like(w, amount)); }
  Term minus_if(Term condition, Term w) const { return ite(condition, minus(like(w, 0), w), w); }
  Term count_if(Term condition, Term w) const { return plus(w, widen(word(condition), width(w))); }

  Term bit(Term w, u32 position) const { return is(slice(w, position, 1), 1); }
  Term top(Term w) const { return bit(w, width(w) - 1); }
  Term word(Term formula) const { return ite(formula, constant(1, 1), constant(0, 1)); }
  /// With zeros above it, or below it, so that it has at least `count` bits.
  Term widen(Term w, u32 count) const { return count > width(w) ? concat(constant(0, count - width(w)), w) : w; }
  Term pad(Term w, u32 count) const { return count > width(w) ? concat(w, constant(0, count - width(w))) : w; }
  Term shift_left(Term w, u32 places) const { return pad(low(w, width(w) - places), width(w)); }
  /// Its unsigned order is the signed order of `w`.
  Term flip_top(Term w) const { return concat(invert(high(w, 1)), low(w, width(w) - 1)); }
};

}  // namespace probant::check
