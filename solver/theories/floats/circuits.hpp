// The circuits of section 14 of proofs/FORMAT.md, term for term, for one format and one rounding mode.
#pragma once

#include "solver/theories/floats/semantics_ieee.hpp"
#include "solver/theories/floats/word.hpp"

namespace probant::floats {

/// The top bit of the significand has the weight 2^(exponent - bias).
struct Unpacked {
  Term nan, infinite, sign;
  Word exponent, significand;

  [[nodiscard]] Term is_zero() const { return significand.is(0); }
};

class Circuits {
 public:
  Circuits(TermTable& terms, Format format, Word mode, std::uint32_t exponent_width)
      : terms_(terms), format_(format), mode_(mode), exponent_width_(exponent_width) {}

  [[nodiscard]] Unpacked unpack(Word pattern) const;
  [[nodiscard]] Unpacked from_integer(Term sign, Word magnitude) const;
  [[nodiscard]] Unpacked normalised(Unpacked x, bool stops_at_one = false) const;
  [[nodiscard]] Unpacked denormalised(Unpacked x) const;
  [[nodiscard]] Term goes_up(Term sign, Term odd, Term guard, Term sticky) const;
  [[nodiscard]] Word round(Unpacked x) const;

  [[nodiscard]] Unpacked sum(const Unpacked& a, const Unpacked& b) const;
  [[nodiscard]] Unpacked product(const Unpacked& a, const Unpacked& b) const;
  [[nodiscard]] Unpacked quotient(const Unpacked& a, const Unpacked& b) const;
  [[nodiscard]] Unpacked root(const Unpacked& x) const;
  [[nodiscard]] Unpacked remainder(const Unpacked& a, const Unpacked& b) const;
  /// Whether the magnitude is 2^digits or more; and if not, the integer that it rounds to.
  [[nodiscard]] std::pair<Term, Word> integral(const Unpacked& x, std::uint32_t digits) const;

 private:
  [[nodiscard]] Term all(Terms formulas) const { return terms_.make_and(formulas); }
  [[nodiscard]] Term any(Terms formulas) const { return terms_.make_or(formulas); }
  [[nodiscard]] Term has_mode(Mode mode) const { return mode_.is(static_cast<int>(mode)); }
  [[nodiscard]] Term goes_up(Term sign, Word digits, std::uint32_t dropped) const;
  [[nodiscard]] Word sticky_shift(Word digits, Word distance) const;

  TermTable& terms_;
  Format format_;
  Word mode_;
  std::uint32_t exponent_width_;
};

}  // namespace probant::floats
