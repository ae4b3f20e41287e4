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
    Reading reading{.result = t};
    if (op == Op::FpToReal) reading.result = terms.arg(t, 0);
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
    // A wider format holds the operand exactly.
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
      case Op::FpFromSigned: {
        const Term sign_weight = ite(top(x[0]), number(kReal, two_to(width(x[0]))), zero);
        return build(Op::Subtract, unsigned_value(x[0]), sign_weight);
      }
      default: refuse("an operator has no exact result among the reals");
    }
  }

  const Term zero = terms.number(kReal, 0);
};

/// What can be said of a rounded result whose neighbours are at most `gap` apart.
struct RoundingError : RealTerms {
  Reading reading;
  mpq_class gap;

  [[nodiscard]] Term times(const mpq_class& factor, Term x) const {
    return build(Op::Multiply, number(kReal, factor), x);
  }
  [[nodiscard]] Term has_mode(Mode some) const { return equal(reading.mode, mode(some)); }
  [[nodiscard]] Term is_nearest() const { return any(has_mode(Mode::NearestEven), has_mode(Mode::NearestAway)); }
  [[nodiscard]] Term error() const { return build(Op::Subtract, real(reading.result), reading.exact); }
  [[nodiscard]] Term is_step(Term x) const { return all(leq(zero, x), build(Op::Less, x, number(kReal, gap))); }

  [[nodiscard]] Term is_absolutely_small() const {
    const Term truncates_down = all(has_mode(Mode::TowardZero), leq(zero, reading.exact));
    const Term goes_down = any(has_mode(Mode::Down), truncates_down);
    const Term if_directed = ite(goes_down, is_step(build(Op::Subtract, error())), is_step(error()));
    const Term if_nearest = is_within(error(), number(kReal, gap / 2));
    return all(is_finite(reading.result), ite(is_nearest(), if_nearest, if_directed));
  }

  [[nodiscard]] Term is_relatively_small() const {
    const Format own = format(reading.result);
    mpq_class underflow_error = scaled(1, own.least_exponent());
    if (terms.is(reading.result, Op::FpAdd)) underflow_error = 0;  // a subnormal sum is exact
    const Term share = times(scaled(2, -long{own.precision}), build(Op::Abs, reading.exact));
    const Term scaled_error = ite(is_nearest(), times(2, error()), error());
    return is_within(scaled_error, build(Op::Add, share, number(kReal, underflow_error)));
  }
};

}  // namespace

void Floats::offer_order(TermSpan parameters) {
  require_count(parameters, 2);
  const RealTerms reals{{floats_, build_}};
  const Reading a = reals.read(parameters[0]);
  const Reading b = reals.read(parameters[1]);
  require(terms_.sort(a.result) == terms_.sort(b.result), "the formats differ");
  require(a.mode == b.mode || a.mode == kNone || b.mode == kNone, "the modes differ");
  require(!terms_.is(parameters[0], Op::FpRound) && !terms_.is(parameters[1], Op::FpRound),
          "a parameter rounds to an integer");
  const Term of_reals = reals.leq(a.exact, b.exact);
  const Term of_floats = terms_.make(Op::FpLeq, kBool, 0, std::array{a.result, b.result});
  const bool are_exact = a.mode == kNone && b.mode == kNone;
  const Term claim = are_exact ? reals.equal(of_reals, of_floats) : reals.implies(of_reals, of_floats);
  context_.offer({reals.implies(reals.all(a.guard, b.guard), claim)});
}

void Floats::offer_errors(TermSpan parameters) {
  require_count(parameters, 2);
  const RealTerms reals{{floats_, build_}};
  const Reading reading = reals.read(parameters[0]);
  const Term t = reading.result;
  require(terms_.is_value(parameters[1]) && terms_.sort(parameters[1]) == terms_.sort(t),
          "the limit is not a value of the format");
  const Format format = floats_.format(t);
  const mpz_class rank = floats_.integer(parameters[1]);
  require(rank > 0 && rank < format.infinity(), "the limit is not positive and finite");
  const Term is_exact = reals.equal(reals.real(t), reading.exact);
  if (reading.mode == kNone) {
    context_.offer({reals.implies(reading.guard, is_exact)});
  } else if (terms_.is(t, Op::FpRound)) {
    const Term premise = reals.all(reading.guard, reals.is_finite(t));
    context_.offer({reals.implies(premise, RoundingError{reals, reading, 1}.is_absolutely_small())});
    context_.offer({reals.implies(premise, build_(Op::IsInt, reals.real(t)))});
  } else {
    const mpq_class limit = decode(format, rank).magnitude;
    const RoundingError error{reals, reading, limit - decode(format, rank - 1).magnitude};
    const Term premise = reals.all(reading.guard, reals.is_within(reading.exact, reals.number(kReal, limit)));
    const Term is_multiple = build_(Op::IsInt, error.times(1 / error.gap, reading.exact));
    context_.offer({reals.implies(premise, error.is_absolutely_small())});
    context_.offer({reals.implies(reals.all(premise, is_multiple), is_exact)});
    context_.offer({reals.implies(premise, error.is_relatively_small())});
  }
}

}  // namespace probant::check
