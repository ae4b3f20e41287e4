#include "solver/theories/arithmetic/division.hpp"

#include "solver/terms/operators.hpp"

namespace probant::arithmetic {

namespace {

using proof::Tag;

/// Adds the clause `excuse` ∨ `claim` of the `quotient` axiom. The excuse compares the divisor with 0, so for a divisor
/// that is a number the clause is either true or the claim alone.
void add_unless(Context& context, Term quotient, Term excuse, Term claim) {
  TermTable& terms = context.terms;
  ProofLog& log = context.proof;
  if (!terms.is_number(terms.arg(quotient, 1))) {
    return context.add_lemma({excuse, claim}, log.axiom(Tag::Quotient, {excuse, claim}, {}, {quotient}));
  }
  if (fold(terms, excuse, terms.args(excuse)) == kTrue) return;
  const ClauseId no_excuse =
      terms.op(excuse) == Op::Equal ? log.congruence({~excuse}, {}, {}) : log.farkas({~excuse}, {}, {1});
  context.add_lemma({claim}, log.axiom(Tag::Quotient, {claim}, {no_excuse}, {quotient}));
  log.release(no_excuse);
}

}  // namespace

void define_quotient(Context& context, Term quotient) {
  TermTable& terms = context.terms;
  const Term divisor = terms.arg(quotient, 1);
  add_unless(context, quotient, terms.equal(divisor, terms.make_number(0, Sort::Real)),
             terms.equal(terms.arg(quotient, 0), terms.multiply({divisor, quotient})));
}

void define_integer_quotient(Context& context, Term quotient) {
  TermTable& terms = context.terms;
  const Term dividend = terms.arg(quotient, 0);
  const Term divisor = terms.arg(quotient, 1);
  const Term remainder = terms.make(Op::Modulo, Sort::Int, {dividend, divisor});
  const Term zero = terms.make_number(0, Sort::Int);
  const Term by_zero = terms.equal(divisor, zero);
  add_unless(context, quotient, by_zero,
             terms.equal(dividend, terms.add({terms.multiply({divisor, quotient}), remainder})));
  add_unless(context, quotient, by_zero, terms.less_equal(zero, remainder));
  add_unless(context, quotient, terms.less_equal(divisor, zero), terms.less(remainder, divisor));
  add_unless(context, quotient, terms.less_equal(zero, divisor), terms.less(remainder, terms.subtract({divisor})));
}

void define_floor(Context& context, Term floor) {
  TermTable& terms = context.terms;
  const Term argument = terms.arg(floor, 0);
  const Term rounded = terms.to_real(floor);
  const Term next = terms.add({rounded, terms.make_number(1, Sort::Real)});
  for (const Term claim : {terms.less_equal(rounded, argument), terms.less(argument, next)}) {
    context.add_lemma({claim}, context.proof.axiom(Tag::Floor, {claim}, {}, {floor}));
  }
}

}  // namespace probant::arithmetic
