// Makes and reads the core terms of bit-vectors. It checks that widths are in range, and nothing else.
//
// The data of a BitVecSort is its width, and a term of such a sort is a word. A constant is a Number from 0 to
// 2^width - 1. The data of an Extract is its lowest bit.
#pragma once

#include "checker/kernel/terms.hpp"

namespace probant::check {

inline mpz_class two_to(u64 exponent) { return mpz_class(1) << exponent; }

struct Words {
  Terms& terms;

  [[nodiscard]] bool is_word(Term term) const { return terms.is(terms.sort(term), Op::BitVecSort); }
  [[nodiscard]] u32 width(Term word) const {
    require(is_word(word), "expected a bit-vector");
    return terms[terms.sort(word)].data;
  }
  [[nodiscard]] Sort word_sort(const mpz_class& bits) const {
    require(bits >= 1 && bits <= 1U << 24, "a bit-vector must have from 1 to 2^24 bits");
    return terms.make(Op::BitVecSort, kNone, bits.get_ui());
  }

  [[nodiscard]] Term number(Sort sort, const mpq_class& value) const { return terms.number(sort, Number(value)); }
  /// Any integer, modulo 2^bits.
  [[nodiscard]] Term constant(mpz_class value, u32 bits) const {
    mpz_fdiv_r_2exp(value.get_mpz_t(), value.get_mpz_t(), bits);
    return terms.number(word_sort(bits), value.fits_slong_p() ? Number(value.get_si()) : Number(mpq_class(value)));
  }
  /// A constant as wide as `w`.
  [[nodiscard]] Term like(Term w, const mpz_class& value) const { return constant(value, width(w)); }

  [[nodiscard]] Term unary(Op op, Sort result, Term a) const { return terms.make(op, result, 0, std::array{a}); }
  [[nodiscard]] Term to_int(Term w) const { return unary(Op::BvToInt, kInt, w); }
  [[nodiscard]] Term slice(Term w, u32 lowest, u32 count) const {
    return terms.make(Op::Extract, word_sort(count), lowest, std::array{w});
  }
  [[nodiscard]] Term low(Term w, u32 count) const { return slice(w, 0, count); }
  [[nodiscard]] Term high(Term w, u32 count) const { return slice(w, width(w) - count, count); }
  [[nodiscard]] Term concat(Term a, Term b) const {
    return terms.make(Op::Concat, word_sort(width(a) + width(b)), 0, std::array{a, b});
  }
};

}  // namespace probant::check
