// The arithmetic of floats on words, as hardware does it: unpack, compute with guard and sticky bits, and round.
//
// This is the checker's second definition of the operators. It shares no arithmetic with ieee.hpp, and the tests hold
// the two against each other.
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

struct FloatCircuits : WordTerms {
  /// Wide enough that no exponent of this unfolding wraps around.
  u32 exponent_width;

  // rounder.cpp
  [[nodiscard]] Unpacked unpack(Format format, Term pattern) const;
  [[nodiscard]] Term is_zero(const Unpacked& x) const { return is(x.significand, 0); }
  /// Shifts right, and sets the lowest bit if a bit is lost. The distance is unsigned, and of any width.
  [[nodiscard]] Term sticky_shift(Term w, Term distance) const;
  /// Shifts left until the top bit is set, or else, if asked, until a positive exponent has come down to 1.
  [[nodiscard]] Unpacked normalise(Unpacked x, bool stops_at_one = false) const;
  /// Raises the exponent to at least 1.
  [[nodiscard]] Unpacked denormalise(Format format, Unpacked x) const;
  [[nodiscard]] Term has_mode(Term mode_bits, Mode value) const { return is(mode_bits, static_cast<int>(value)); }
  /// Whether a magnitude goes up, given its last bit, the next one, and whether any further one is set.
  [[nodiscard]] Term goes_up(Term mode_bits, Term sign, Term odd, Term guard, Term sticky) const;
  /// The same for a word that loses two or more of its lowest bits.
  [[nodiscard]] Term goes_up(Term mode_bits, Term sign, Term w, u32 dropped) const;
  /// The bit pattern of the result. The exponent must be at least 1.
  [[nodiscard]] Term round(Format format, Term mode_bits, Unpacked x) const;

  // circuits.cpp
  /// The operands have one width, and are both as `unpack` gives them or both normalised.
  [[nodiscard]] Unpacked sum(Term mode_bits, const Unpacked& a, const Unpacked& b) const;
  [[nodiscard]] Unpacked product(Format format, const Unpacked& a, const Unpacked& b) const;
  // The operands of these three are normalised.
  [[nodiscard]] Unpacked quotient(Format format, const Unpacked& a, const Unpacked& b) const;
  [[nodiscard]] Unpacked root(Format format, const Unpacked& x) const;
  [[nodiscard]] Unpacked remainder(Format format, const Unpacked& a, const Unpacked& b) const;

  struct Integral {
    Term is_large;   // whether the magnitude is 2^digits or more, so that the word means nothing
    Term magnitude;  // of digits + 1 bits
  };
  /// Rounds to an integer. `digits` is at least the precision.
  [[nodiscard]] Integral integral(Format format, Term mode_bits, const Unpacked& x, u32 digits) const;
  [[nodiscard]] Unpacked from_integer(Format format, Term sign, Term magnitude) const;

 private:
  /// A step of long division: takes `divisor` from `rest` if it fits, and returns whether it did.
  Term subtract_if_fits(Term& rest, Term divisor) const;
};

}  // namespace probant::check
