// The axioms `float-order` and `float-error`, which tie floats to reals: rounding is monotone, has a bounded error, and
// is exact where the result is a float.
#pragma once

#include "checker/theories/floats/floats.hpp"

namespace probant::check {

/// Over the operands, with the `fp.to_real` of those that are floats.
inline const char* exact_schema(Op op) {
  switch (op) {
    case Op::FpToReal:
    case Op::FpToFp:
    case Op::FpRound:
    case Op::FpFromReal: return "a";
    case Op::FpNeg: return "(- a)";
    case Op::FpAbs: return "(abs a)";
    case Op::FpMin: return "(ite (<= a b) a b)";
    case Op::FpMax: return "(ite (<= a b) b a)";
    case Op::FpAdd: return "(+ a b)";
    case Op::FpMul: return "(* a b)";
    case Op::FpDiv: return "(/ a b)";
    case Op::FpFma: return "(+ (* a b) c)";
    case Op::FpFromUnsigned: return "(to_real (bv2nat a))";
    case Op::FpFromSigned: return "(- (to_real (bv2nat a)) (ite (.neg a) (.range a) 0.0))";
    default: refuse("an operator has no exact result among the reals");
  }
}

/// If `guard` holds, the float `result` is the real `exact`, rounded in `mode`. Without a mode nothing is lost.
struct Reading {
  Term result;
  Term mode = kNone;
  Term guard = kTrue;
  Term exact = kNone;

  Reading(Builder& build, Term t) : result(t) {
    const FloatTerms floats{{build.terms}};
    const Op op = build.terms[t].op;
    const char* const formula = exact_schema(op);
    const std::vector<Term> args = build.terms.copy_args(t);
    if (op == Op::FpToReal) result = args[0];
    if (floats.is_mode(args[0])) mode = args[0];
    Schemas operands{build, "abc", {args.begin() + (mode == kNone ? 0 : 1), args.end()}};
    for (Term& operand : operands.values) {
      if (!floats.is_float(operand)) continue;
      guard = Schemas{build, "Ga", {guard, operand}}.term("(and G (.finite a))");
      operand = build.apply("fp.to_real", {operand});
    }
    exact = operands.term(formula);
    if (op == Op::FpDiv) guard = build(Op::And, guard, operands.term("(not (= b 0.0))"));
    // A wider format holds the operand exactly.
    if (op == Op::FpToFp && floats.format(t).includes(floats.format(args[1]))) mode = kNone;
  }
};

/// Where P holds, the result t has the error d in the mode m. Its neighbours are at most g apart, which is twice h.
inline constexpr const char* kAbsoluteError = R"((=> P (and (.finite t) (ite (.nearest m) (.within d h)
    (ite (or (= m RTN) (and (= m RTZ) (<= 0.0 e))) (.step (- d) g) (.step d g))))))";

inline void offer_order(Context& context, TermSpan parameters) {
  const Terms& terms = context.terms;
  const auto [first, second] = exactly<2>(parameters);
  const Reading a(context.build, first);
  const Reading b(context.build, second);
  require(a.mode == b.mode || a.mode == kNone || b.mode == kNone, "the modes differ");
  require(!terms.is(first, Op::FpRound) && !terms.is(second, Op::FpRound), "a parameter rounds to an integer");
  const Schemas about{context.build, "GHefxy", {a.guard, b.guard, a.exact, b.exact, a.result, b.result}};
  const bool are_exact = a.mode == kNone && b.mode == kNone;
  if (are_exact) return context.offer(about.clause("(=> (and G H) (= (<= e f) (fp.leq x y)))"));
  context.offer(about.clause("(=> (and G H) (=> (<= e f) (fp.leq x y)))"));
}

inline void offer_errors(Context& context, TermSpan parameters) {
  Terms& terms = context.terms;
  const auto [subject, limit] = exactly<2>(parameters);
  const auto [t, mode, guard, exact] = Reading(context.build, subject);
  require(terms.is_value(limit) && terms.sort(limit) == terms.sort(t), "the limit is not a value of the format");
  const Format format = FloatTerms{{terms}}.format(t);
  const mpz_class rank = terms.integer(limit);
  require(rank > 0 && rank < format.infinity(), "the limit is not positive and finite");
  Schemas about{context.build, "tmGe", {t, mode, guard, exact}};
  if (mode == kNone) return context.offer(about.clause("(=> G (= (fp.to_real t) e))"));

  const bool is_integral = terms.is(t, Op::FpRound);
  const mpq_class bound = decode(format, rank).magnitude;
  const mpq_class gap = is_integral ? 1 : mpq_class(bound - decode(format, rank - 1).magnitude);
  const auto let_number = [&](char letter, const mpq_class& value) {
    about.let(letter, terms.number(kReal, Number(value)));
  };
  let_number('k', bound);
  let_number('g', gap);
  let_number('h', gap / 2);
  about.let('d', about.term("(- (fp.to_real t) e)"));
  about.let('P', about.term(is_integral ? "(and G (.finite t))" : "(and G (.within e k))"));
  context.offer(about.clause(kAbsoluteError));
  if (is_integral) return context.offer(about.clause("(=> P (is_int (fp.to_real t)))"));
  context.offer(about.clause("(=> (and P (is_int (* (/ 1 g) e))) (= (fp.to_real t) e))"));
  let_number('u', scaled(2, -long{format.precision}));
  let_number('l', terms.is(t, Op::FpAdd) ? 0 : scaled(1, format.least_exponent()));  // a subnormal sum is exact
  context.offer(about.clause("(=> P (.within (ite (.nearest m) (* 2.0 d) d) (+ (* u (abs e)) l)))"));
}

}  // namespace probant::check
