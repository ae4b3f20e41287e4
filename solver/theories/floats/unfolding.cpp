#include "solver/theories/floats/unfolding.hpp"

#include <algorithm>
#include <bit>
#include <stdexcept>

#include "solver/theories/floats/circuits.hpp"
#include "solver/theories/floats/semantics.hpp"

namespace probant::floats {

namespace {

Word pattern_of(TermTable& terms, Term term) { return {terms, bits_of(terms, term)}; }
Word without_sign(Word pattern) { return pattern.low(pattern.width() - 1); }

std::uint32_t exponent_width_for(TermTable& terms, Term term) {
  const auto needed = [&](Term part) -> std::uint32_t {
    if (Words(terms).is_word(part)) return std::bit_width(Words(terms).width(part));
    if (!is_float(terms, part)) return 0;
    const Format format = format_of(terms, part);
    return std::max<std::uint32_t>(format.exponent_bits, std::bit_width(format.precision) + 2);
  };
  std::uint32_t width = needed(term);
  for (const Term arg : terms.args(term)) width = std::max(width, needed(arg));
  return width + 4;
}

/// Of an operator of this theory.
class OperatorUnfolding {
 public:
  OperatorUnfolding(TermTable& terms, Term term) : terms_(terms), term_(term), args_(operands_of(terms, term)) {}

  Term formula() {
    switch (terms_.op(term_)) {
      case Op::FpLessEqual: return terms_.equal(term_, is_ordered(0, 1));
      case Op::FpMin: return chooses(is_ordered(0, 1));
      case Op::FpMax: return chooses(is_ordered(1, 0));
      case Op::FpToSigned: return converts_to_word(two_to(Words(terms_).width(term_) - 1));
      case Op::FpToUnsigned: return converts_to_word(0);
      case Op::FpToIeee: {
        const Word own(terms_, term_);
        return terms_.ite(operand(0).nan, in(args_[0]).unpack(own).nan, own.equals(pattern(0)));
      }
      case Op::FpToReal: return converts_to_real();
      case Op::FpFromReal: return converts_from_real();
      default: return has_bits(result(in(term_)));
    }
  }

 private:
  /// The circuits for the format of this float.
  Circuits in(Term typical) {
    const bool is_rounded = args_.size() < terms_.args(term_).size();
    const Word mode = is_rounded ? pattern_of(terms_, terms_.arg(term_, 0)) : Word(terms_, 0, kModeBits);
    return {terms_, format_of(terms_, typical), mode, exponent_width_for(terms_, term_)};
  }
  Word pattern(std::size_t position) { return pattern_of(terms_, args_[position]); }
  Unpacked operand(std::size_t position) { return in(args_[position]).unpack(pattern(position)); }
  Term has_bits(Word bits) { return bits.equals(pattern_of(terms_, term_)); }

  Word result(const Circuits& circuits) {
    const Format format = format_of(terms_, term_);
    const Word first(terms_, args_[0]);  // for the operators on words
    switch (terms_.op(term_)) {
      case Op::Fp: {
        const Word joined = first.then(Word(terms_, args_[1]).then(Word(terms_, args_[2])));
        return choose(circuits.unpack(joined).nan, joined.like(format.nan()), joined);
      }
      case Op::FpAbs: return without_sign(pattern(0)).widened(format.width());
      case Op::FpNeg: return without_sign(pattern(0)).under(~terms_.make_or({operand(0).nan, operand(0).sign}));
      case Op::FpAdd: return circuits.round(circuits.sum(operand(0), operand(1)));
      case Op::FpFromUnsigned: return circuits.round(circuits.from_integer(kFalse, first));
      case Op::FpFromSigned: return circuits.round(circuits.from_integer(first.top(), first.negated_if(first.top())));
      case Op::FpRound: {
        const Unpacked x = operand(0);
        const auto [is_large, whole] = circuits.integral(x, format.precision);
        const Word rounded = circuits.round(circuits.from_integer(x.sign, whole));
        return choose(terms_.make_or({x.nan, x.infinite, is_large}), pattern(0), rounded);
      }
      default: return circuits.round(circuits.denormalised(unrounded(circuits)));
    }
  }

  Unpacked unrounded(const Circuits& circuits) {
    const auto normal = [&](std::size_t position) { return circuits.normalised(operand(position)); };
    switch (terms_.op(term_)) {
      case Op::FpMultiply: return circuits.product(operand(0), operand(1));
      case Op::FpDivide: return circuits.quotient(normal(0), normal(1));
      case Op::FpSqrt: return circuits.root(normal(0));
      case Op::FpRemainder: return circuits.remainder(normal(0), normal(1));
      case Op::FpFma: {
        const Unpacked product = circuits.normalised(circuits.product(operand(0), operand(1)));
        Unpacked addend = normal(2);
        addend.significand = addend.significand.padded(product.significand.width());
        return circuits.sum(product, addend);
      }
      case Op::FpToFp: {
        Unpacked x = operand(0);
        x.exponent = x.exponent + (format_of(terms_, term_).bias() - format_of(terms_, args_[0]).bias());
        return x;
      }
      default: throw std::logic_error("an operator of floating point has no circuit");
    }
  }

  Term are_zeros() { return terms_.make_and({operand(0).is_zero(), operand(1).is_zero()}); }

  Term is_ordered(std::size_t first, std::size_t second) {
    const auto key = [](Word bits) { return choose(bits.top(), ~bits, bits.with_top_flipped()); };
    const Term in_order = key(pattern(first)).at_most(key(pattern(second)));
    return terms_.make_and({~operand(0).nan, ~operand(1).nan, terms_.make_or({are_zeros(), in_order})});
  }

  Term chooses(Term first_wins) {
    const Term is_open = terms_.make_and({are_zeros(), ~terms_.equal(operand(0).sign, operand(1).sign)});
    const Term is_chosen = has_bits(choose(terms_.make_or({operand(1).nan, first_wins}), pattern(0), pattern(1)));
    return terms_.ite(is_open, without_sign(pattern_of(terms_, term_)).is(0), is_chosen);
  }

  Term converts_to_word(const mpz_class& negatives) {
    const Word own(terms_, term_);
    const Unpacked x = operand(0);
    const std::uint32_t digits = std::max(x.significand.width(), own.width());
    const auto [is_large, whole] = in(args_[0]).integral(x, digits);
    const Term outside =
        terms_.ite(x.sign, whole.exceeds(negatives), whole.exceeds(two_to(own.width()) - 1 - negatives));
    return terms_.make_or(
        {x.nan, x.infinite, is_large, outside, own.equals(whole.low(own.width()).negated_if(x.sign))});
  }

  Term real_power(std::int64_t exponent) {
    const Rational power = power_of_two(static_cast<std::uint32_t>(std::abs(exponent)));
    return terms_.make_number(exponent < 0 ? power.inverse() : power, Sort::Real);
  }

  Term last_places(Format format, const Unpacked& x, Term count) {
    for (std::uint32_t i = 0; i < format.exponent_bits; ++i) {
      count = terms_.ite(x.exponent.bit(i), terms_.multiply({real_power(std::int64_t{1} << i), count}), count);
    }
    return terms_.multiply({real_power(format.least_exponent() - 1), count});
  }

  Term real_magnitude(Format format, const Unpacked& x) {
    return last_places(format, x, terms_.to_real(Words(terms_).to_int(x.significand.term())));
  }

  Term converts_to_real() {
    const Unpacked x = operand(0);
    const Term size = real_magnitude(format_of(terms_, args_[0]), x);
    return terms_.make_or({x.nan, x.infinite, terms_.equal(term_, terms_.ite(x.sign, terms_.subtract({size}), size))});
  }

  Term converts_from_real() {
    const Format format = format_of(terms_, term_);
    const Circuits circuits = in(term_);
    const Term real = args_[0];
    const Term truncation =
        terms_.make(Op::FpFromReal, terms_.sort(term_), {mode_value(terms_, Mode::TowardZero), real});
    const Word below = pattern_of(terms_, truncation);
    const Unpacked x = circuits.unpack(below);
    const Term zero = terms_.make_number(0, Sort::Real);
    const Term size = terms_.ite(terms_.less_equal(zero, real), real, terms_.subtract({real}));
    const Term rest = terms_.subtract({size, real_magnitude(format, x)});
    const Term half = last_places(format, x, real_power(-1));
    const Term guard = terms_.less_equal(half, rest);
    const Term sticky = terms_.less(terms_.ite(guard, half, zero), rest);
    return terms_.make_and(
        {~x.nan, ~x.infinite, terms_.equal(x.sign, terms_.less(real, zero)), terms_.less_equal(zero, rest),
         terms_.make_or({without_sign(below).is(format.infinity() - 1), terms_.less(rest, terms_.add({half, half}))}),
         has_bits(below.plus_one_if(circuits.goes_up(x.sign, below.bit(0), guard, sticky)))});
  }

  TermTable& terms_;
  Term term_;
  std::span<const Term> args_;
};

}  // namespace

Term unfolding(TermTable& terms, Term term) {
  const Op op = terms.op(term);
  if (owner(op) == TheoryId::Floats) return OperatorUnfolding(terms, term).formula();
  const auto pattern = [&](std::uint32_t position) { return pattern_of(terms, terms.arg(term, position)); };
  if (op == Op::Equal) return terms.equal(term, pattern(0).equals(pattern(1)));
  const Word own = pattern_of(terms, term);
  if (op == Op::Ite) return own.equals(choose(terms.arg(term, 0), pattern(1), pattern(2)));
  if (is_mode(terms, term)) return ~own.exceeds(kModeCount - 1);
  const Format format = format_of(terms, term);
  const Circuits circuits(terms, format, Word(terms, 0, kModeBits), format.exponent_bits);
  return terms.make_or({~circuits.unpack(own).nan, own.is(format.nan())});
}

}  // namespace probant::floats
