// What the circuits of all operators share: unpacking, shifting and rounding.
#pragma once

#include "checker/theories/floats/word_terms.hpp"

namespace probant::check {

/// Three formulas and two words. Unless it is NaN or infinite, the top bit of the significand has the weight
/// 2^(exponent - bias). The exponent is signed.
///
/// The lowest bit of an inexact significand is sticky: it stands for all that was lost. Normalising must not lift it
/// higher than two places below the last that the format keeps.
struct Unpacked {
  Term nan, infinite, sign;
  Term exponent, significand;
};

struct Rounder : WordTerms {
  /// Wide enough that no exponent of this unfolding wraps around.
  u32 exponent_width;

  Unpacked unpack(Format format, Term pattern) const {
    const Term field = slice(pattern, format.precision - 1, format.exponent_bits);
    const Term fraction = low(pattern, format.precision - 1);
    return {.nan = all(is(field, -1), is_not(fraction, 0)),
            .infinite = all(is(field, -1), is(fraction, 0)),
            .sign = top(pattern),
            .exponent = widen(ite(is(field, 0), like(field, 1), field), exponent_width),
            .significand = concat(word(is_not(field, 0)), fraction)};
  }

  Term is_zero(const Unpacked& x) const { return is(x.significand, 0); }

  /// Shifts right, and sets the lowest bit if a bit is lost. The distance is unsigned, and of any width.
  Term sticky_shift(Term w, Term distance) const {
    const u32 count = width(w);
    Term places = widen(distance, count);
    if (width(places) > count) places = ite(exceeds(places, count), like(w, count), low(places, count));
    const Term lost = apply(Op::BvAnd, w, invert(apply(Op::BvShl, like(w, -1), places)));
    return apply(Op::BvOr, apply(Op::BvLshr, w, places), widen(word(is_not(lost, 0)), count));
  }

  /// Shifts left until the top bit is set, or else, if asked, until a positive exponent has come down to 1.
  Unpacked normalise(Unpacked x, bool stops_at_one = false) const {
    for (u32 step = std::bit_floor(width(x.significand) - 1); step > 0; step /= 2) {
      Term shifts = is(high(x.significand, step), 0);
      if (stops_at_one) shifts = all(shifts, exceeds(x.exponent, step));
      x.significand = ite(shifts, shift_left(x.significand, step), x.significand);
      x.exponent = minus(x.exponent, ite(shifts, like(x.exponent, step), like(x.exponent, 0)));
    }
    return x;
  }

  /// Raises the exponent to at least 1.
  Unpacked denormalise(Format format, Unpacked x) const {
    const Term one = like(x.exponent, 1);
    const Term is_tiny = any(top(x.exponent), is(x.exponent, 0));
    const Term distance = ite(is_tiny, minus(one, x.exponent), like(one, 0));
    x.significand = sticky_shift(pad(x.significand, format.precision + 2), distance);
    x.exponent = ite(is_tiny, one, x.exponent);
    return x;
  }

  Term has_mode(Term mode_bits, Mode value) const { return is(mode_bits, static_cast<int>(value)); }

  /// Whether a magnitude goes up, given its last bit, the next one, and whether any further one is set.
  Term goes_up(Term mode_bits, Term sign, Term odd, Term guard, Term sticky) const {
    const Term is_away = ite(sign, has_mode(mode_bits, Mode::Down), has_mode(mode_bits, Mode::Up));
    return any(all(has_mode(mode_bits, Mode::NearestEven), guard, any(odd, sticky)),
               all(has_mode(mode_bits, Mode::NearestAway), guard), all(is_away, any(guard, sticky)));
  }

  /// The same for a word that loses two or more of its lowest bits.
  Term goes_up(Term mode_bits, Term sign, Term w, u32 dropped) const {
    return goes_up(mode_bits, sign, bit(w, dropped), bit(w, dropped - 1), is_not(low(w, dropped - 1), 0));
  }

  /// The bit pattern of the result. The exponent must be at least 1.
  Term round(Format format, Term mode_bits, Unpacked x) const {
    x.significand = pad(x.significand, format.precision + 2);
    x = normalise(x, true);
    const u32 dropped = width(x.significand) - format.precision;
    const Term is_normal = top(x.significand);
    const Term field = ite(is_normal, low(x.exponent, format.exponent_bits), constant(0, format.exponent_bits));
    const Term truncated = concat(field, slice(x.significand, dropped, format.precision - 1));
    // A carry out of the fraction counts up the exponent, as far as infinity.
    const Term rounded = count_if(goes_up(mode_bits, x.sign, x.significand, dropped), truncated);

    const Term infinity = like(rounded, format.infinity());
    const Term overflows = all(is_normal, exceeds(x.exponent, 2 * format.bias()));
    const Term leaves_the_range = goes_up(mode_bits, x.sign, kTrue, kTrue, kTrue);
    const Term overflowed = ite(leaves_the_range, infinity, like(rounded, format.infinity() - 1));
    const Term magnitude = ite(x.infinite, infinity, ite(overflows, overflowed, rounded));
    return ite(x.nan, constant(format.nan(), format.width()), concat(word(x.sign), magnitude));
  }
};

}  // namespace probant::check
