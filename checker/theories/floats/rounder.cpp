// What the circuits of all operators share: unpacking, shifting and rounding.
#include <bit>

#include "checker/theories/floats/circuits.hpp"

namespace probant::check {

Unpacked FloatCircuits::unpack(Format format, Term pattern) const {
  const Term field = slice(pattern, format.precision - 1, format.exponent_bits);
  const Term fraction = low(pattern, format.precision - 1);
  return {.nan = all(is(field, -1), is_not(fraction, 0)),
          .infinite = all(is(field, -1), is(fraction, 0)),
          .sign = top(pattern),
          .exponent = widen(ite(is(field, 0), like(field, 1), field), exponent_width),
          .significand = concat(word(is_not(field, 0)), fraction)};
}

Term FloatCircuits::sticky_shift(Term w, Term distance) const {
  const u32 count = width(w);
  Term places = widen(distance, count);
  if (width(places) > count) places = ite(exceeds(places, count), like(w, count), low(places, count));
  const Term lost = apply(Op::BvAnd, w, invert(apply(Op::BvShl, like(w, -1), places)));
  return apply(Op::BvOr, apply(Op::BvLshr, w, places), widen(word(is_not(lost, 0)), count));
}

Unpacked FloatCircuits::normalise(Unpacked x, bool stops_at_one) const {
  for (u32 step = std::bit_floor(width(x.significand) - 1); step > 0; step /= 2) {
    Term shifts = is(high(x.significand, step), 0);
    if (stops_at_one) shifts = all(shifts, exceeds(x.exponent, step));
    x.significand = ite(shifts, shift_left(x.significand, step), x.significand);
    x.exponent = minus(x.exponent, ite(shifts, like(x.exponent, step), like(x.exponent, 0)));
  }
  return x;
}

Unpacked FloatCircuits::denormalise(Format format, Unpacked x) const {
  const Term one = like(x.exponent, 1);
  const Term is_tiny = any(top(x.exponent), is(x.exponent, 0));
  const Term distance = ite(is_tiny, minus(one, x.exponent), like(one, 0));
  x.significand = sticky_shift(pad(x.significand, format.precision + 2), distance);
  x.exponent = ite(is_tiny, one, x.exponent);
  return x;
}

Term FloatCircuits::goes_up(Term mode_bits, Term sign, Term odd, Term guard, Term sticky) const {
  const Term is_away = ite(sign, has_mode(mode_bits, Mode::Down), has_mode(mode_bits, Mode::Up));
  return any(all(has_mode(mode_bits, Mode::NearestEven), guard, any(odd, sticky)),
             all(has_mode(mode_bits, Mode::NearestAway), guard), all(is_away, any(guard, sticky)));
}

Term FloatCircuits::goes_up(Term mode_bits, Term sign, Term w, u32 dropped) const {
  return goes_up(mode_bits, sign, bit(w, dropped), bit(w, dropped - 1), is_not(low(w, dropped - 1), 0));
}

Term FloatCircuits::round(Format format, Term mode_bits, Unpacked x) const {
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

}  // namespace probant::check
