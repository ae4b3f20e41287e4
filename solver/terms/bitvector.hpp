// Bit-vector sorts, terms and values. A constant is a number from 0 to 2^width - 1, of a bit-vector sort.
#pragma once

#include <gmpxx.h>

#include <cstdint>

#include "solver/terms/term_table.hpp"

namespace probant {

inline constexpr std::uint32_t kMaxBits = 1U << 24;

inline bool is_bitvector(const TermTable& terms, Sort sort) {
  return sort > Sort::Real && terms.kind(sort) == SortKind::BitVector;
}

/// Of an integer.
mpz_class to_integer(const Rational& value);
Rational from_integer(const mpz_class& value);
Rational power_of_two(std::uint32_t exponent);
/// The integer modulo 2^width, from 0 up.
Rational wrap(const Rational& value, std::uint32_t width);
/// The same, from -2^(width - 1) up.
Rational wrap_signed(const Rational& value, std::uint32_t width);
/// Of a natural number.
bool test_bit(const Rational& value, std::uint32_t position);

/// Makes and reads bit-vector terms. Like the table's own makers, it neither checks sorts nor simplifies.
class Words {
 public:
  explicit Words(TermTable& terms) : terms_(terms) {}

  [[nodiscard]] bool is_word(Term term) const { return is_bitvector(terms_, terms_.sort(term)); }
  [[nodiscard]] std::uint32_t width(Term word) const { return terms_.info(terms_.sort(word)).declaration; }
  [[nodiscard]] bool is_zero(Term word) const { return terms_.is_number(word) && terms_.number(word).is_zero(); }
  [[nodiscard]] bool is_all_ones(Term word) const {
    return terms_.is_number(word) && wrap_signed(terms_.number(word), width(word)) == -1;
  }

  Sort sort(std::uint32_t width) { return terms_.make_sort({SortKind::BitVector, "BitVec", width, {}}); }
  /// Any integer, modulo 2^width.
  Term constant(const Rational& value, std::uint32_t width) {
    return terms_.make_number(wrap(value, width), sort(width));
  }
  /// An operator whose result has the sort of its arguments.
  Term apply(Op op, Terms args) { return terms_.make(op, terms_.sort(args[0]), args); }
  Term invert(Term word) { return apply(Op::BvNot, {word}); }
  Term negate(Term word) { return apply(Op::BvSubtract, {constant(0, width(word)), word}); }
  Term less_equal(Term left, Term right) { return terms_.make(Op::BvLessEqual, Sort::Bool, {left, right}); }
  Term concat(Term high, Term low) { return terms_.make(Op::Concat, sort(width(high) + width(low)), {high, low}); }
  /// `count` bits, from the position `low` up.
  Term extract(Term word, std::uint32_t low, std::uint32_t count) {
    return terms_.make(Op::Extract, sort(count), {word}, low);
  }
  Term repeat(Term word, std::uint32_t times) { return terms_.make(Op::Repeat, sort(times * width(word)), {word}); }
  Term top_bit(Term word) { return extract(word, width(word) - 1, 1); }
  /// For a word of one bit.
  Term is_set(Term word) { return terms_.equal(word, constant(1, 1)); }
  Term from_bool(Term formula) { return terms_.ite(formula, constant(1, 1), constant(0, 1)); }
  Term to_int(Term word) { return terms_.make(Op::BvToInt, Sort::Int, {word}); }

 private:
  TermTable& terms_;
};

}  // namespace probant
