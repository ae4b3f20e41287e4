#include "solver/theories/floats/real_lemmas.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <vector>

#include "solver/theories/floats/semantics.hpp"
#include "solver/theories/floats/word.hpp"

namespace probant::floats {

namespace {

/// If `guard` holds, the float `result` is the real `exact`, rounded in `mode` if it has one.
struct Reading {
  Term result;
  Term mode{};
  Term guard = kTrue;
  Term exact{};
};

class RealTerms {
 public:
  explicit RealTerms(TermTable& terms) : terms_(terms) {}

  Term both(Term a, Term b) { return terms_.make_and({a, b}); }
  Term implies(Term premise, Term conclusion) { return terms_.make_or({~premise, conclusion}); }
  Term constant(const Rational& number) { return terms_.make_number(number, Sort::Real); }
  Term minus(Term a) { return terms_.subtract({a}); }
  Term times(const Rational& factor, Term a) { return terms_.multiply({constant(factor), a}); }
  Term is_not_negative(Term a) { return terms_.less_equal(constant(0), a); }
  Term magnitude(Term a) { return terms_.ite(is_not_negative(a), a, minus(a)); }
  Term is_within(Term a, Term bound) { return both(terms_.less_equal(a, bound), terms_.less_equal(minus(bound), a)); }
  Term is_integer(Term a) { return terms_.equal(terms_.to_real(terms_.make(Op::ToInt, Sort::Int, {a})), a); }

  Term is_finite(Term x) {
    const auto has_rank = [&](const mpz_class& rank) {
      return terms_.equal(x, float_value(terms_, terms_.sort(x), rank));
    };
    const Format format = format_of(terms_, x);
    return ~terms_.make_or({has_rank(format.nan()), has_rank(format.infinity()), has_rank(~format.infinity())});
  }

  Reading read(Term term) {
    const Op op = terms_.op(term);
    Reading reading{op == Op::FpToReal ? terms_.arg(term, 0) : term};
    std::vector<Term> operands;
    for (const Term arg : terms_.args(term)) {
      if (is_mode(terms_, arg)) {
        if (!widens(terms_, term)) reading.mode = arg;
      } else if (is_float(terms_, arg)) {
        reading.guard = both(reading.guard, is_finite(arg));
        operands.push_back(real_of(terms_, arg));
      } else {
        operands.push_back(arg);
      }
    }
    reading.exact = exact_result(op, operands);
    if (op == Op::FpDivide) reading.guard = both(reading.guard, ~terms_.equal(operands[1], constant(0)));
    return reading;
  }

 private:
  Term exact_result(Op op, const std::vector<Term>& x) {
    const auto unsigned_value = [&] { return terms_.to_real(Words(terms_).to_int(x[0])); };
    switch (op) {
      case Op::FpNeg: return minus(x[0]);
      case Op::FpAbs: return magnitude(x[0]);
      case Op::FpMin: return terms_.ite(terms_.less_equal(x[0], x[1]), x[0], x[1]);
      case Op::FpMax: return terms_.ite(terms_.less_equal(x[0], x[1]), x[1], x[0]);
      case Op::FpAdd: return terms_.add(x);
      case Op::FpMultiply: return terms_.multiply(x);
      case Op::FpDivide: return terms_.divide(x[0], x[1]);
      case Op::FpFma: return terms_.add({terms_.multiply({x[0], x[1]}), x[2]});
      case Op::FpFromUnsigned: return unsigned_value();
      case Op::FpFromSigned: {
        const Word word(terms_, x[0]);
        return terms_.subtract(
            {unsigned_value(), terms_.ite(word.top(), constant(power_of_two(word.width())), constant(0))});
      }
      default: assert(op == Op::FpToReal || has_exact_result(op)); return x[0];
    }
  }

  TermTable& terms_;
};

}  // namespace

bool has_exact_result(Op op) {
  constexpr std::array kOperators = {Op::FpNeg,      Op::FpAbs,        Op::FpMin,         Op::FpMax, Op::FpAdd,
                                     Op::FpToFp,     Op::FpMultiply,   Op::FpDivide,      Op::FpFma, Op::FpRound,
                                     Op::FpFromReal, Op::FpFromSigned, Op::FpFromUnsigned};
  return std::ranges::find(kOperators, op) != kOperators.end();
}

bool widens(const TermTable& terms, Term term) {
  if (terms.op(term) != Op::FpToFp) return false;
  const Format from = format_of(terms, terms.arg(term, 1));
  const Format to = format_of(terms, term);
  return from.exponent_bits <= to.exponent_bits && from.precision <= to.precision;
}

Term order_lemma(TermTable& terms, Term left, Term right) {
  RealTerms reals(terms);
  const Reading a = reals.read(left);
  const Reading b = reals.read(right);
  const Term of_reals = terms.less_equal(a.exact, b.exact);
  const Term of_floats = terms.make(Op::FpLessEqual, Sort::Bool, {a.result, b.result});
  const bool rounds = a.mode.valid() || b.mode.valid();
  return reals.implies(reals.both(a.guard, b.guard),
                       rounds ? reals.implies(of_reals, of_floats) : terms.equal(of_reals, of_floats));
}

Term error_lemma(TermTable& terms, Term term, Term limit, Error kind) {
  RealTerms reals(terms);
  const Reading reading = reals.read(term);
  const Term exact = reading.exact;
  const Term value = real_of(terms, term);
  if (!reading.mode.valid()) return reals.implies(reading.guard, terms.equal(value, exact));

  const Format format = format_of(terms, term);
  const bool is_integral = terms.op(term) == Op::FpRound;
  const Rational greatest = rational_of(format, rank_of(terms, limit));
  const Rational gap = is_integral ? 1 : greatest - rational_of(format, rank_of(terms, limit) - 1);
  const Term premise =
      reals.both(reading.guard, is_integral ? reals.is_finite(term) : reals.is_within(exact, reals.constant(greatest)));
  if (kind == Error::Exact && is_integral) return reals.implies(premise, reals.is_integer(value));
  if (kind == Error::Exact) {
    const Term is_multiple = reals.is_integer(reals.times(gap.inverse(), exact));
    return reals.implies(reals.both(premise, is_multiple), terms.equal(value, exact));
  }

  const auto has_mode = [&](Mode mode) { return terms.equal(reading.mode, mode_value(terms, mode)); };
  const Term is_nearest = terms.make_or({has_mode(Mode::NearestEven), has_mode(Mode::NearestAway)});
  const Term error = terms.subtract({value, exact});
  if (kind == Error::Relative) {
    assert(!is_integral);
    const Term place = terms.add({reals.times(power_of_two(format.precision - 1).inverse(), reals.magnitude(exact)),
                                  reals.constant(terms.op(term) == Op::FpAdd ? 0 : rational_of(format, 1))});
    return reals.implies(premise, reals.is_within(terms.ite(is_nearest, reals.times(2, error), error), place));
  }
  const auto is_step = [&](Term a) { return reals.both(reals.is_not_negative(a), terms.less(a, reals.constant(gap))); };
  const Term goes_down =
      terms.make_or({has_mode(Mode::Down), reals.both(has_mode(Mode::TowardZero), reals.is_not_negative(exact))});
  const Term is_near = terms.ite(is_nearest, reals.is_within(error, reals.constant(gap / 2)),
                                 terms.ite(goes_down, is_step(reals.minus(error)), is_step(error)));
  return reals.implies(premise, reals.both(reals.is_finite(term), is_near));
}

}  // namespace probant::floats
