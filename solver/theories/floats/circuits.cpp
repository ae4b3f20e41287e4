#include "solver/theories/floats/circuits.hpp"

#include <bit>

namespace probant::floats {

namespace {

/// A step of long division. Returns whether the divisor has fitted.
Term subtract_if_fits(Word& rest, Word divisor) {
  const Word extended = rest.widened(rest.width() + 1);
  const Word difference = extended - divisor.widened(extended.width());
  const Term fits = ~difference.top();
  rest = choose(fits, difference.low(rest.width()), rest);
  return fits;
}

}  // namespace

// Unpacking and rounding.

Unpacked Circuits::unpack(Word pattern) const {
  const Word field = pattern.slice(format_.precision - 1, format_.exponent_bits);
  const Word fraction = pattern.low(format_.precision - 1);
  const Term is_special = field.is(-1);
  const Term is_subnormal = field.is(0);
  return {all({is_special, ~fraction.is(0)}), all({is_special, fraction.is(0)}), pattern.top(),
          choose(is_subnormal, field.like(1), field).widened(exponent_width_), fraction.under(~is_subnormal)};
}

Unpacked Circuits::from_integer(Term sign, Word magnitude) const {
  return {kFalse, kFalse, sign, Word(terms_, format_.bias() + magnitude.width() - 1, exponent_width_), magnitude};
}

Word Circuits::sticky_shift(Word digits, Word distance) const {
  const std::uint32_t count = digits.width();
  const Word places = distance.width() > count
                          ? choose(distance.exceeds(count), digits.like(count), distance.low(count))
                          : distance.widened(count);
  const Term loses = ~(digits & ~(digits.like(-1) << places)).is(0);
  const Word shifted = digits >> places;
  return shifted | Word::of_formula(terms_, loses).widened(count);
}

Unpacked Circuits::normalised(Unpacked x, bool stops_at_one) const {
  for (std::uint32_t step = std::bit_floor(x.significand.width() - 1); step > 0; step /= 2) {
    const Term has_room = x.significand.high(step).is(0);
    const Term shifts = stops_at_one ? all({has_room, x.exponent.exceeds(step)}) : has_room;
    x.significand = choose(shifts, x.significand.shifted_left(step), x.significand);
    x.exponent = x.exponent - choose(shifts, x.exponent.like(step), x.exponent.like(0));
  }
  return x;
}

Unpacked Circuits::denormalised(Unpacked x) const {
  const Word one = x.exponent.like(1);
  const Term is_tiny = any({x.exponent.top(), x.exponent.is(0)});
  const Word distance = choose(is_tiny, one - x.exponent, one.like(0));
  return {x.nan, x.infinite, x.sign, choose(is_tiny, one, x.exponent),
          sticky_shift(x.significand.padded(format_.precision + 2), distance)};
}

Term Circuits::goes_up(Term sign, Term odd, Term guard, Term sticky) const {
  const Term to_even = all({has_mode(Mode::NearestEven), guard, any({odd, sticky})});
  const Term away = all({has_mode(Mode::NearestAway), guard});
  const Term directed = all({terms_.ite(sign, has_mode(Mode::Down), has_mode(Mode::Up)), any({guard, sticky})});
  return any({to_even, away, directed});
}

Term Circuits::goes_up(Term sign, Word digits, std::uint32_t dropped) const {
  return goes_up(sign, digits.bit(dropped), digits.bit(dropped - 1), ~digits.low(dropped - 1).is(0));
}

Word Circuits::round(Unpacked x) const {
  x.significand = x.significand.padded(format_.precision + 2);
  const auto [nan, infinite, sign, exponent, digits] = normalised(x, true);
  const std::uint32_t dropped = digits.width() - format_.precision;
  const Word field = exponent.low(format_.exponent_bits);
  const Word rounded = choose(digits.top(), field, field.like(0))
                           .then(digits.slice(dropped, format_.precision - 1))
                           .plus_one_if(goes_up(sign, digits, dropped));
  const Word infinity = rounded.like(format_.infinity());
  const Word limit = choose(goes_up(sign, kTrue, kTrue, kTrue), infinity, rounded.like(format_.infinity() - 1));
  const Word finite = choose(all({digits.top(), exponent.exceeds(2 * format_.bias())}), limit, rounded);
  const Word number = choose(infinite, infinity, finite).under(sign);
  return choose(nan, number.like(format_.nan()), number);
}

std::pair<Term, Word> Circuits::integral(const Unpacked& x, std::uint32_t digits) const {
  const Word distance = x.exponent.like(format_.bias() + digits - 1) - x.exponent;
  const Word fixed = sticky_shift(x.significand.padded(digits + 2), distance);
  return {distance.top(), fixed.high(digits).widened(digits + 1).plus_one_if(goes_up(x.sign, fixed, 2))};
}

// The operators.

Unpacked Circuits::sum(const Unpacked& a, const Unpacked& b) const {
  const auto size = [](const Unpacked& x) {
    return x.exponent.with_top_flipped().then(x.significand).under(~x.is_zero());
  };
  const Term a_leads = size(b).at_most(size(a));
  const auto spread = [&](Word first, Word second) {
    return choose(a_leads, first, second).padded(first.width() + 3).widened(first.width() + 4);
  };
  const Word exponent = choose(a_leads, a.exponent, b.exponent);
  const Word distance = exponent - choose(a_leads, b.exponent, a.exponent);
  const Term opposed = ~terms_.equal(a.sign, b.sign);
  const Word addend = sticky_shift(spread(b.significand, a.significand), distance).negated_if(opposed);
  const Word total = spread(a.significand, b.significand) + addend;
  const Term sign = terms_.ite(all({opposed, total.is(0)}), has_mode(Mode::Down), terms_.ite(a_leads, a.sign, b.sign));
  return {any({a.nan, b.nan, all({a.infinite, b.infinite, opposed})}), any({a.infinite, b.infinite}),
          terms_.ite(a.infinite, a.sign, terms_.ite(b.infinite, b.sign, sign)), exponent + 1, total};
}

Unpacked Circuits::product(const Unpacked& a, const Unpacked& b) const {
  const Word factor = a.significand.widened(2 * format_.precision);
  return {any({a.nan, b.nan, all({a.infinite, b.is_zero()}), all({a.is_zero(), b.infinite})}),
          any({a.infinite, b.infinite}), ~terms_.equal(a.sign, b.sign), a.exponent + b.exponent + (1 - format_.bias()),
          factor * b.significand.widened(factor.width())};
}

Unpacked Circuits::quotient(const Unpacked& a, const Unpacked& b) const {
  Word rest = a.significand.widened(format_.precision + 1);
  Word digits = Word::of_formula(terms_, subtract_if_fits(rest, b.significand));
  for (std::uint32_t place = 0; place <= format_.precision; ++place) {
    rest = rest.shifted_left(1);
    digits = digits.then(subtract_if_fits(rest, b.significand));
  }
  digits = digits.then(~rest.is(0));
  return {any({a.nan, b.nan, all({a.infinite, b.infinite}), all({a.is_zero(), b.is_zero()})}),
          any({a.infinite, b.is_zero()}), ~terms_.equal(a.sign, b.sign), a.exponent - b.exponent + format_.bias(),
          choose(b.infinite, digits.like(0), digits)};
}

Unpacked Circuits::root(const Unpacked& x) const {
  const std::uint32_t count = format_.precision + 1;
  const Word twice = x.exponent + format_.bias();
  const Word radicand =
      choose(twice.bit(0), x.significand.padded(count), x.significand.widened(count)).padded(2 * count);
  Word digits(terms_, 0, 1);
  Word rest(terms_, 0, 2);
  for (std::uint32_t pair = count; pair-- > 0;) {
    rest = rest.then(radicand.slice(2 * pair, 2));
    digits = digits.then(subtract_if_fits(rest, digits.then(Word(terms_, 1, 2))));
    rest = rest.low(digits.width() + 1);
  }
  return {any({x.nan, all({x.sign, ~x.is_zero()})}), x.infinite, x.sign,
          twice.high(1).then(twice.high(exponent_width_ - 1)), digits.low(count).then(~rest.is(0))};
}

Unpacked Circuits::remainder(const Unpacked& a, const Unpacked& b) const {
  const std::uint32_t digits = format_.precision + 2;
  const Word modulus = b.significand.padded(digits).widened(2 * digits + 1);
  const Word distance = a.exponent - b.exponent + 1;
  Word power = Word(terms_, 1, digits).widened(modulus.width());
  for (std::uint32_t position = exponent_width_ - 1; position-- > 0;) {
    const Word square = power * power;
    power =
        (choose(distance.bit(position), square.shifted_left(1), square) % modulus).low(digits).widened(power.width());
  }
  Word rest = (a.significand.widened(power.width()) * power % modulus).low(digits);

  const Word half = b.significand.widened(digits);
  const Word divisor = half.shifted_left(1);
  const Term is_odd = subtract_if_fits(rest, divisor);
  const Term overshoots = terms_.ite(is_odd, half.at_most(rest), ~rest.at_most(half));
  const Word magnitude = choose(overshoots, divisor - rest, rest);
  const Term stays = any({b.infinite, distance.top()});
  return {any({a.nan, b.nan, a.infinite, b.is_zero()}), kFalse,
          terms_.ite(stays, a.sign, ~terms_.equal(a.sign, overshoots)), choose(stays, a.exponent, b.exponent + 1),
          choose(stays, a.significand.padded(digits), magnitude)};
}

}  // namespace probant::floats
