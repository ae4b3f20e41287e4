// The values of the operators of floating point, and the points at which the standard leaves them open.
#pragma once

#include "checker/theories/floats/floats.hpp"

namespace probant::check {

/// One operator on values. The mode, if it has one, is not among `args`.
struct Evaluation : FloatTerms {
  Term term;
  Mode rounding;
  TermSpan args;

  Op op() const { return terms[term].op; }
  Term result(const mpq_class& value) const { return number(terms.sort(term), value); }
  Term rounded(const mpq_class& value) const { return result(round(format(term), rounding, exact_number(value))); }
  Exact operand(u32 position) const { return decode(format(args[position]), terms.integer(args[position])); }

  Term from_fields() const {
    mpz_class pattern = 0;
    for (const Term field : args) pattern = (pattern << width(field)) + terms.integer(field);
    return result(format(term).rank_of(pattern));
  }

  Term from_signed() const {
    const mpz_class sign = terms.integer(args[0]) >> (width(args[0]) - 1);
    return rounded(terms.integer(args[0]) - (sign << width(args[0])));
  }

  Term to_word() const {
    const Exact x = operand(0);
    if (!x.is_finite()) return kNone;
    const mpz_class whole = round_to_integer(rounding, x) * (x.negative ? -1 : 1);
    mpz_class least = 0;
    if (op() == Op::FpToSigned) least = -two_to(width(term) - 1);
    return whole >= least && whole < least + two_to(width(term)) ? constant(whole, width(term)) : kNone;
  }

  Term at_most() const {
    if (operand(0).is_nan() || operand(1).is_nan()) return kFalse;
    return boolean(is_at_most(terms.integer(args[0]), terms.integer(args[1])));
  }

  Term on_floats() const {
    std::vector<mpz_class> ranks;
    for (const Term argument : args) ranks.push_back(terms.integer(argument));
    const bool chooses = op() == Op::FpMin || op() == Op::FpMax;
    if (chooses && is_zero_rank(ranks[0]) && ranks[1] == opposite(ranks[0])) return kNone;
    return result(compute(op(), format(args[0]), format(term), rounding, ranks));
  }

  Term value() const {
    switch (op()) {
      case Op::Fp: return from_fields();
      case Op::FpFromReal:
      case Op::FpFromUnsigned: return rounded(terms.value(args[0]).exact());
      case Op::FpFromSigned: return from_signed();
      case Op::FpToSigned:
      case Op::FpToUnsigned: return to_word();
      case Op::FpToReal: return operand(0).is_finite() ? result(operand(0).number()) : kNone;
      case Op::FpToIeee: return operand(0).is_nan() ? kNone : bits(args[0]);
      case Op::FpLeq: return at_most();
      default: return on_floats();
    }
  }
};

class FloatValues : public Theory {
 public:
  using Theory::Theory;

  Term fixed_value(Term term, TermSpan args) override {
    if (terms_[term].op == Op::FpBits) return floats_.bits(args[0]);
    if (!floats_.is_mode(args[0])) return Evaluation{floats_, term, Mode::NearestEven, args}.value();
    return Evaluation{floats_, term, floats_.mode_of(args[0]), args.subspan(1)}.value();
  }

  Term open_condition(Term application) override {
    constexpr std::array kOpen = {Op::FpMin, Op::FpMax, Op::FpToSigned, Op::FpToUnsigned, Op::FpToReal, Op::FpToIeee};
    return std::ranges::find(kOpen, terms_[application].op) != kOpen.end() ? kTrue : kNone;
  }

  /// The minimum or maximum of the two zeros is a zero, and the bits of NaN are those of some NaN.
  Term open_value(Term application, Term wish) override {
    const Op op = terms_[application].op;
    if (op == Op::FpMin || op == Op::FpMax) {
      return is_zero_rank(terms_.integer(wish)) ? wish : terms_.number(terms_.sort(wish), 0);
    }
    if (op != Op::FpToIeee) return wish;
    const Format format = floats_.format(terms_.arg(application, 0));
    return format.rank_of(terms_.integer(wish)) == format.nan() ? wish : floats_.constant(format.nan(), format.width());
  }

  Term nth_value(Sort sort, u32 index) override {
    if (terms_.is(sort, Op::ModeSort)) return terms_.number(sort, index);
    const Format format = floats_.format_of(sort);
    const mpz_class rank = opposite(format.infinity()) + index;
    return floats_.number(sort, rank > format.infinity() ? format.nan() : rank);
  }

  u64 size(Model& /*model*/, Sort sort) override {
    if (terms_.is(sort, Op::ModeSort)) return static_cast<u64>(Mode::TowardZero) + 1;
    const mpz_class count = 2 * (floats_.format_of(sort).infinity() + 1) + 1;
    return count < kCountless ? count.get_ui() : kCountless;
  }

 protected:
  FloatTerms floats_{{terms_}};
};

}  // namespace probant::check
