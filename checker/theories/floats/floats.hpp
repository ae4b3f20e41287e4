// The sorts and values of floating point, as terms.
//
// The data of a FloatSort is its two widths, in 16 bits each. A value of such a sort is a Number that holds its rank,
// and a value of the ModeSort one that holds its Mode.
#pragma once

#include "checker/kernel/context.hpp"
#include "checker/theories/floats/ieee.hpp"

namespace probant::check {

/// Makes and reads sorts and values.
struct FloatTerms : Words {
  bool is_float(Term term) const { return terms.is(terms.sort(term), Op::FloatSort); }
  bool is_mode(Term term) const { return terms.is(terms.sort(term), Op::ModeSort); }

  Format format_of(Sort sort) const { return {terms[sort].data >> 16, terms[sort].data & 0xFFFFU}; }
  Format format(Term term) const {
    require(is_float(term), "expected a float");
    return format_of(terms.sort(term));
  }

  Sort float_sort(const mpz_class& exponent_bits, const mpz_class& precision) const {
    require(exponent_bits >= 2 && exponent_bits <= 20, "an exponent must have from 2 to 20 bits");
    require(precision >= 2 && precision <= 1024, "a significand must have from 2 to 1024 bits");
    return terms.make(Op::FloatSort, kNone, (exponent_bits.get_ui() << 16) + precision.get_ui());
  }

  Sort mode_sort() const { return terms.make(Op::ModeSort, kNone); }

  Mode mode_of(Term number) const { return static_cast<Mode>(terms.integer(number).get_ui()); }
  Term mode(Mode value) const { return terms.number(mode_sort(), static_cast<int>(value)); }

  /// `@fp-bits` of a float or a mode; a constant if that is a value.
  Term bits(Term term) const {
    const u32 count = is_mode(term) ? 3 : format(term).width();
    if (!terms.is_value(term)) return terms.make(Op::FpBits, word_sort(count), 0, std::array{term});
    return constant(is_mode(term) ? terms.integer(term) : format(term).bits_of(terms.integer(term)), count);
  }
};

}  // namespace probant::check
