// The arithmetic of floats on words, as hardware does it: unpack, compute with guard and sticky bits, and round.
//
// This is the checker's second definition of the operators. It shares no arithmetic with ieee.hpp, and the tests hold
// the two against each other.
#pragma once

#include "checker/theories/floats/rounder.hpp"

namespace probant::check {

struct FloatCircuits : Rounder {
  /// The operands have one width, and are both as `unpack` gives them or both normalised.
  /// The smaller operand is aligned with three more bits. It loses bits only if at most one leading bit cancels.
  Unpacked sum(Term mode_bits, const Unpacked& a, const Unpacked& b) const {
    const auto size = [&](const Unpacked& x) {
      return concat(word(negate(is_zero(x))), concat(flip_top(x.exponent), x.significand));
    };
    const Term a_is_larger = at_most(size(b), size(a));
    const auto pick = [&](Term of_a, Term of_b) { return ite(a_is_larger, of_a, of_b); };
    const u32 digits = width(a.significand);
    const Term larger = widen(pad(pick(a.significand, b.significand), digits + 3), digits + 4);
    const Term smaller = widen(pad(pick(b.significand, a.significand), digits + 3), digits + 4);
    const Term exponent = pick(a.exponent, b.exponent);
    const Term aligned = sticky_shift(smaller, minus(exponent, pick(b.exponent, a.exponent)));

    const Term signs_differ = differ(a.sign, b.sign);
    const Term total = plus(larger, minus_if(signs_differ, aligned));
    const Term cancels = all(signs_differ, is(total, 0));
    const Term finite_sign = ite(cancels, has_mode(mode_bits, Mode::Down), pick(a.sign, b.sign));
    return {.nan = any(a.nan, b.nan, all(a.infinite, b.infinite, signs_differ)),
            .infinite = any(a.infinite, b.infinite),
            .sign = ite(a.infinite, a.sign, ite(b.infinite, b.sign, finite_sign)),
            .exponent = offset(exponent, 1),
            .significand = total};
  }

  Unpacked product(Format format, const Unpacked& a, const Unpacked& b) const {
    const u32 digits = 2 * format.precision;
    return {.nan = any(a.nan, b.nan, all(a.infinite, is_zero(b)), all(is_zero(a), b.infinite)),
            .infinite = any(a.infinite, b.infinite),
            .sign = differ(a.sign, b.sign),
            .exponent = offset(plus(a.exponent, b.exponent), 1 - format.bias()),
            .significand = apply(Op::BvMul, widen(a.significand, digits), widen(b.significand, digits))};
  }

  // The operands of these three are normalised.

  /// The first digit may be 0, so the precision and a guard bit take two digits more.
  Unpacked quotient(Format format, const Unpacked& a, const Unpacked& b) const {
    Term rest = widen(a.significand, format.precision + 1);
    const Term first_fits = subtract_if_fits(rest, b.significand);
    Term digits = word(first_fits);
    while (width(digits) < format.precision + 2) {
      rest = shift_left(rest, 1);
      const Term fits = subtract_if_fits(rest, b.significand);
      digits = concat(digits, word(fits));
    }
    digits = concat(digits, word(is_not(rest, 0)));
    return {.nan = any(a.nan, b.nan, all(a.infinite, b.infinite), all(is_zero(a), is_zero(b))),
            .infinite = any(a.infinite, is_zero(b)),
            .sign = differ(a.sign, b.sign),
            .exponent = offset(minus(a.exponent, b.exponent), format.bias()),
            .significand = ite(b.infinite, like(digits, 0), digits)};
  }

  /// The radicand is from 1 up to 4, so that the exponent is even. Each pair of its bits gives a digit.
  Unpacked root(Format format, const Unpacked& x) const {
    const u32 count = format.precision + 1;
    const Term twice = offset(x.exponent, format.bias());
    const Term radicand = pad(ite(bit(twice, 0), pad(x.significand, count), widen(x.significand, count)), 2 * count);
    Term digits = constant(0, 1);
    Term rest = constant(0, 2);  // at most twice the digits
    for (u32 pair = count; pair > 0; --pair) {
      rest = concat(rest, slice(radicand, 2 * (pair - 1), 2));
      const Term fits = subtract_if_fits(rest, concat(digits, constant(1, 2)));
      digits = concat(digits, word(fits));
      rest = low(rest, width(digits) + 1);
    }
    return {.nan = any(x.nan, all(x.sign, negate(is_zero(x)))),
            .infinite = x.infinite,
            .sign = x.sign,
            .exponent = concat(high(twice, 1), high(twice, exponent_width - 1)),
            .significand = concat(low(digits, count), word(is_not(rest, 0)))};
  }

  /// In units of half the last place of `b`, the dividend is its significand times 2^distance. That is reduced modulo
  /// twice the divisor, by squaring and doubling, which also tells whether the quotient is odd.
  Unpacked remainder(Format format, const Unpacked& a, const Unpacked& b) const {
    const u32 digits = format.precision + 2;
    const u32 wide = 2 * digits + 1;
    const Term distance = offset(minus(a.exponent, b.exponent), 1);
    const Term modulus = widen(pad(b.significand, digits), wide);
    const auto times = [&](Term x, Term y) { return apply(Op::BvMul, widen(x, wide), widen(y, wide)); };
    const auto reduce = [&](Term w) { return low(apply(Op::BvUrem, w, modulus), digits); };
    Term power = constant(1, digits);
    for (u32 position = exponent_width - 1; position > 0; --position) {
      const Term square = times(power, power);
      power = reduce(ite(bit(distance, position - 1), shift_left(square, 1), square));
    }
    Term rest = reduce(times(a.significand, power));

    const Term half = widen(b.significand, digits);
    const Term divisor = shift_left(half, 1);
    const Term is_odd = subtract_if_fits(rest, divisor);
    const Term takes_one_more = ite(is_odd, at_most(half, rest), negate(at_most(rest, half)));
    const Term stays = any(b.infinite, top(distance));
    return {.nan = any(a.nan, b.nan, a.infinite, is_zero(b)),
            .infinite = kFalse,
            .sign = ite(stays, a.sign, differ(a.sign, takes_one_more)),
            .exponent = ite(stays, a.exponent, offset(b.exponent, 1)),
            .significand = ite(stays, pad(a.significand, digits), ite(takes_one_more, minus(divisor, rest), rest))};
  }

  struct Integral {
    Term is_large;   // whether the magnitude is 2^digits or more, so that the word means nothing
    Term magnitude;  // of digits + 1 bits
  };

  /// Rounds to an integer. `digits` is at least the precision.
  Integral integral(Format format, Term mode_bits, const Unpacked& x, u32 digits) const {
    const Term distance = minus(like(x.exponent, format.bias() + digits - 1), x.exponent);
    const Term fixed = sticky_shift(pad(x.significand, digits + 2), distance);
    return {top(distance), count_if(goes_up(mode_bits, x.sign, fixed, 2), widen(high(fixed, digits), digits + 1))};
  }

  Unpacked from_integer(Format format, Term sign, Term magnitude) const {
    return {kFalse, kFalse, sign, constant(format.bias() + width(magnitude) - 1, exponent_width), magnitude};
  }

 private:
  /// A step of long division: takes `divisor` from `rest` if it fits, and returns whether it did.
  Term subtract_if_fits(Term& rest, Term divisor) const {
    const u32 digits = width(rest);
    const Term difference = minus(widen(rest, digits + 1), widen(divisor, digits + 1));
    const Term fits = negate(top(difference));
    rest = ite(fits, low(difference, digits), rest);
    return fits;
  }
};

}  // namespace probant::check
