// The axioms `float-order` and `float-error`, which tie floats to reals: rounding is monotone, has a bounded error, and
// is exact where the result is a float.
#include "checker/theories/floats/word_terms.hpp"

namespace probant::check {

namespace {

/// If `guard` holds, the float `result` is the real `exact`, rounded in `mode`. Without a mode nothing is lost.
struct Reading {
  Term result;
  Term mode = kNone;
  Term guard = kTrue;
  Term exact = kNone;
};

struct RealTerms : WordTerms {
  [[nodiscard]] Term real(Term x) const { return terms.make(Op::FpToReal, kReal, 0, std::array{x}); }
  [[nodiscard]] Term implies(Term premise, Term conclusion) const { return any(negate(premise), conclusion); }
  [[nodiscard]] Term leq(Term a, Term b) const { return build(Op::LessEqual, a, b); }
  [[nodiscard]] Term is_within(Term a, Term bound) const {
    return all(leq(a, bound), leq(build(Op::Subtract, bound), a));
  }
  [[nodiscard]] Term is_finite(Term x) const {
    const auto has_rank = [&](const mpz_class& rank) { return equal(x, number(terms.sort(x), rank)); };
    const mpz_class infinity = format(x).infinity();
    return negate(any(has_rank(format(x).nan()), has_rank(infinity), has_rank(opposite(infinity))));
  }

  [[nodiscard]] Reading read(Term t) const {
    const Op op = terms[t].op();
    Reading reading{op == Op::FpToReal ? terms.arg(t, 0) : t};
    std::vector<Term> operands;
    for (const Term argument : terms.copy_args(t)) {
      if (is_mode(argument)) {
        reading.mode = argument;
      } else if (is_float(argument)) {
        reading.guard = all(reading.guard, is_finite(argument));
        operands.push_back(real(argument));
      } else {
        operands.push_back(argument);
      }
    }
    reading.exact = exact_result(op, operands);
    if (op == Op::FpDiv) reading.guard = all(reading.guard, differ(operands[1], zero));
    if (op == Op::FpToFp && format(t).includes(format(terms.arg(t, 1)))) reading.mode = kNone;
    return reading;
  }

  [[nodiscard]] Term exact_result(Op op, const std::vector<Term>& x) const {
    switch (op) {
      case Op::FpToReal:
      case Op::FpToFp:
      case Op::FpRound:
      case Op::FpFromReal: return x[0];
      case Op::FpNeg: return build(Op::Subtract, x[0]);
      case Op::FpAbs: return build(Op::Abs, x[0]);
      case Op::FpMin: return ite(leq(x[0], x[1]), x[0], x[1]);
      case Op::FpMax: return ite(leq(x[0], x[1]), x[1], x[0]);
      case Op::FpAdd: return build(Op::Add, x[0], x[1]);
      case Op::FpMul: return build(Op::Multiply, x[0], x[1]);
      case Op::FpDiv: return build(Op::Divide, x[0], x[1]);
      case Op::FpFma: return build(Op::Add, build(Op::Multiply, x[0], x[1]), x[2]);
      case Op::FpFromUnsigned: return unsigned_value(x[0]);
      case Op::FpFromSigned:
        return build(Op::Subtract, unsigned_value(x[0]), ite(top(x[0]), number(kReal, two_to(width(x[0]))), zero));
      default: refuse("an operator has no exact result among the reals");
    }
  }

  const Term zero = terms.number(kReal, 0);
};

}  // namespace

void Floats::offer_order(TermSpan parameters) {
  require_count(parameters, 2);
  const RealTerms reals{{floats_, build_}};
  const Reading a = reals.read(parameters[0]);
  const Reading b = reals.read(parameters[1]);
  require(terms_.sort(a.result) == terms_.sort(b.result), "the formats differ");
  require(a.mode == b.mode || a.mode == kNone || b.mode == kNone, "the modes differ");
  require(!terms_.is(parameters[0], Op::FpRound) && !terms_.is(parameters[1], Op::FpRound), "it rounds to an integer");
  const Term of_reals = reals.leq(a.exact, b.exact);
  const Term of_floats = terms_.make(Op::FpLeq, kBool, 0, std::array{a.result, b.result});
  const bool are_exact = a.mode == kNone && b.mode == kNone;
  const Term claim = are_exact ? reals.equal(of_reals, of_floats) : reals.implies(of_reals, of_floats);
  context_.offer({reals.implies(reals.all(a.guard, b.guard), claim)});
}

void Floats::offer_errors(TermSpan parameters) {
  require_count(parameters, 2);
  const RealTerms reals{{floats_, build_}};
  const auto [t, mode, guard, exact] = reals.read(parameters[0]);
  const Term limit = parameters[1];
  const Format format = floats_.format(t);
  require(terms_.is_value(limit) && terms_.sort(limit) == terms_.sort(t), "the limit is not a value of the format");
  require(floats_.integer(limit) > 0 && floats_.integer(limit) < format.infinity(),
          "the limit is not positive and finite");
  const Term value = reals.real(t);
  if (mode == kNone) return context_.offer({reals.implies(guard, reals.equal(value, exact))});

  // Up to the limit, the possible results are at most `gap` apart.
  const bool is_integral = terms_.is(t, Op::FpRound);
  const mpq_class greatest = decode(format, floats_.integer(limit)).magnitude;
  const mpq_class gap = is_integral ? mpq_class(1) : greatest - decode(format, floats_.integer(limit) - 1).magnitude;
  const auto constant = [&](const mpq_class& number) { return floats_.number(kReal, number); };
  const auto times = [&](const mpq_class& factor, Term x) { return build_(Op::Multiply, constant(factor), x); };
  const auto has_mode = [&](Mode some) { return reals.equal(mode, floats_.mode(some)); };
  const auto is_step = [&](Term x) { return reals.all(reals.leq(reals.zero, x), negate(reals.leq(constant(gap), x))); };
  const Term premise = reals.all(guard, is_integral ? reals.is_finite(t) : reals.is_within(exact, constant(greatest)));
  const Term is_nearest = reals.any(has_mode(Mode::NearestEven), has_mode(Mode::NearestAway));
  const Term goes_down =
      reals.any(has_mode(Mode::Down), reals.all(has_mode(Mode::TowardZero), reals.leq(reals.zero, exact)));
  const Term error = build_(Op::Subtract, value, exact);
  const Term directed = reals.ite(goes_down, is_step(build_(Op::Subtract, error)), is_step(error));
  const Term is_near = reals.ite(is_nearest, reals.is_within(error, constant(gap / 2)), directed);
  context_.offer({reals.implies(premise, reals.all(reals.is_finite(t), is_near))});
  if (is_integral) return context_.offer({reals.implies(premise, build_(Op::IsInt, value))});

  const Term is_multiple = build_(Op::IsInt, times(1 / gap, exact));
  context_.offer({reals.implies(reals.all(premise, is_multiple), reals.equal(value, exact))});

  // A sum that is subnormal is exact.
  const mpq_class least = terms_.is(t, Op::FpAdd) ? mpq_class(0) : scaled(1, format.least_exponent());
  const Term place =
      build_(Op::Add, times(scaled(2, -long{format.precision}), build_(Op::Abs, exact)), constant(least));
  context_.offer({reals.implies(premise, reals.is_within(reals.ite(is_nearest, times(2, error), error), place))});
}

}  // namespace probant::check
