// The axiom `unfold`: what a term means, as one formula about the bits of floats and modes.
#pragma once

#include <bit>

#include "checker/theories/floats/circuits.hpp"

namespace probant::check {

class Unfolding : FloatCircuits {
 public:
  Unfolding(Builder& builder, Term term)
      : FloatCircuits{{{{{builder.terms}}, builder}, 0}}, t_(term), args_(terms.copy_args(term)) {
    widen_exponents_for(t_);
    for (const Term argument : args_) widen_exponents_for(argument);
  }

  Term formula() {
    require(sign_of(t_) == 0, "the parameter is negated");
    const Op op = terms[t_].op;
    if (op == Op::Equal) return equal(t_, equal(bits(args_[0]), bits(args_[1])));
    if (op == Op::Ite) return equal(bits(t_), ite(args_[0], bits(args_[1]), bits(args_[2])));
    if (terms.theory(t_) != TheoryId::Floats || op == Op::FpBits) return has_valid_bits();
    if (is_mode(args_[0])) {
      mode_ = bits(args_[0]);
      args_.erase(args_.begin());
    }
    switch (op) {
      case Op::FpLeq: return equal(t_, is_ordered(0, 1));
      case Op::FpMin: return chooses(is_ordered(0, 1));
      case Op::FpMax: return chooses(is_ordered(1, 0));
      case Op::FpToSigned: return converts_to_word(two_to(width(t_) - 1));
      case Op::FpToUnsigned: return converts_to_word(0);
      case Op::FpToIeee: return ite(operand(0).nan, unpack(format(args_[0]), t_).nan, equal(t_, bits(args_[0])));
      case Op::FpToReal: return converts_to_real();
      case Op::FpFromReal: return converts_from_real();
      default: return equal(bits(t_), result(op, format(t_)));
    }
  }

 private:
  /// Exponents are added in pairs, and moved by up to eight times the width of a significand.
  void widen_exponents_for(Term term) {
    const auto holds = [&](u32 count) { exponent_width = std::max(exponent_width, count + 4); };
    if (is_word(term)) holds(std::bit_width(width(term)));
    if (!is_float(term)) return;
    holds(format(term).exponent_bits);
    holds(std::bit_width(format(term).precision) + 2);
  }

  Unpacked operand(u32 position) const { return unpack(format(args_[position]), bits(args_[position])); }
  Term magnitude(Term pattern) const { return low(pattern, width(pattern) - 1); }

  Term has_valid_bits() const {
    if (is_mode(t_)) return negate(exceeds(bits(t_), static_cast<int>(Mode::TowardZero)));
    return any(negate(unpack(format(t_), bits(t_)).nan), is(bits(t_), format(t_).nan()));
  }

  /// The bits of an operator whose result is a float.
  Term result(Op op, Format to) const {
    const Term a = args_[0];
    switch (op) {
      case Op::Fp: {
        const Term pattern = concat(a, concat(args_[1], args_[2]));
        return ite(unpack(to, pattern).nan, like(pattern, to.nan()), pattern);
      }
      case Op::FpAbs: return widen(magnitude(bits(a)), to.width());
      case Op::FpNeg: return concat(word(negate(any(operand(0).nan, operand(0).sign))), magnitude(bits(a)));
      case Op::FpAdd: return round(to, mode_, sum(mode_, operand(0), operand(1)));
      case Op::FpFromUnsigned: return round(to, mode_, from_integer(to, kFalse, a));
      case Op::FpFromSigned: return round(to, mode_, from_integer(to, top(a), minus_if(top(a), a)));
      case Op::FpRound: {
        const Unpacked x = operand(0);
        const Integral whole = integral(to, mode_, x, to.precision);
        const Term rounded = round(to, mode_, from_integer(to, x.sign, whole.magnitude));
        return ite(any(x.nan, x.infinite, whole.is_large), bits(a), rounded);
      }
      default: return round(to, mode_, denormalise(to, unrounded(op, to)));
    }
  }

  /// The operators whose results may be subnormal and inexact.
  Unpacked unrounded(Op op, Format to) const {
    switch (op) {
      case Op::FpMul: return product(to, operand(0), operand(1));
      case Op::FpDiv: return quotient(to, normalise(operand(0)), normalise(operand(1)));
      case Op::FpSqrt: return root(to, normalise(operand(0)));
      case Op::FpRem: return remainder(to, normalise(operand(0)), normalise(operand(1)));
      case Op::FpFma: {
        Unpacked addend = normalise(operand(2));
        addend.significand = pad(addend.significand, 2 * to.precision);
        return sum(mode_, normalise(product(to, operand(0), operand(1))), addend);
      }
      case Op::FpToFp: {
        Unpacked x = operand(0);
        x.exponent = offset(x.exponent, to.bias() - format(args_[0]).bias());
        return x;
      }
      default: refuse("a term cannot be unfolded");
    }
  }

  Term are_zeros() const { return all(is_zero(operand(0)), is_zero(operand(1))); }

  Term is_ordered(u32 first, u32 second) const {
    const auto key = [&](Term x) { return ite(top(bits(x)), invert(bits(x)), flip_top(bits(x))); };
    const Term is_in_order = any(are_zeros(), at_most(key(args_[first]), key(args_[second])));
    return all(negate(operand(0).nan), negate(operand(1).nan), is_in_order);
  }

  Term chooses(Term first_wins) const {
    const Term is_open = all(are_zeros(), differ(operand(0).sign, operand(1).sign));
    const Term chosen = ite(any(operand(1).nan, first_wins), bits(args_[0]), bits(args_[1]));
    return ite(is_open, is(magnitude(bits(t_)), 0), equal(bits(t_), chosen));
  }

  /// `negatives` is how many of the words stand for negative integers.
  Term converts_to_word(const mpz_class& negatives) const {
    const Format from = format(args_[0]);
    const Unpacked x = operand(0);
    const Integral whole = integral(from, mode_, x, std::max(from.precision, width(t_)));
    const Term is_outside =
        ite(x.sign, exceeds(whole.magnitude, negatives), exceeds(whole.magnitude, two_to(width(t_)) - 1 - negatives));
    const Term converted = minus_if(x.sign, low(whole.magnitude, width(t_)));
    return any(x.nan, x.infinite, whole.is_large, is_outside, equal(t_, converted));
  }

  /// The Real `count` times the last place of `x`, which stays linear by a case for each bit of the exponent.
  Term last_places(Format of, const Unpacked& x, Term count) const {
    const auto times = [&](long exponent, Term y) {
      return build(Op::Multiply, number(kReal, scaled(1, exponent)), y);
    };
    for (u32 i = 0; i < of.exponent_bits; ++i) count = ite(bit(x.exponent, i), times(1L << i, count), count);
    return times(of.least_exponent() - 1, count);
  }

  Term real_magnitude(Format of, const Unpacked& x) const {
    return last_places(of, x, build(Op::ToReal, to_int(x.significand)));
  }

  Term converts_to_real() const {
    const Unpacked x = operand(0);
    const Term size = real_magnitude(format(args_[0]), x);
    return any(x.nan, x.infinite, equal(t_, ite(x.sign, build(Op::Subtract, size), size)));
  }

  /// Rounding towards zero gives the float below the magnitude. What is left over gives the guard and sticky bits.
  Term converts_from_real() const {
    const Format to = format(t_);
    const Term real = args_[0];
    const Term below = bits(terms.make(Op::FpFromReal, terms.sort(t_), 0, std::array{mode(Mode::TowardZero), real}));
    const Unpacked x = unpack(to, below);
    const Term zero = terms.number(kReal, 0);
    const Term rest = build(Op::Subtract, build.apply("abs", {real}), real_magnitude(to, x));
    const Term half = last_places(to, x, number(kReal, scaled(1, -1)));
    const Term is_greatest = is(magnitude(below), to.infinity() - 1);
    const Term is_next = any(is_greatest, build(Op::Less, rest, build(Op::Add, half, half)));

    const Term guard = build(Op::LessEqual, half, rest);
    const Term sticky = build(Op::Less, ite(guard, half, zero), rest);
    const Term rounded = count_if(goes_up(mode_, x.sign, bit(below, 0), guard, sticky), below);
    return all(negate(x.nan), negate(x.infinite), equal(x.sign, build(Op::Less, real, zero)),
               build(Op::LessEqual, zero, rest), is_next, equal(bits(t_), rounded));
  }

  Term t_;
  std::vector<Term> args_;      // without the mode, once that is known
  Term mode_ = constant(0, 3);  // its bits; any will do for the remainder, which is exact
};

}  // namespace probant::check
