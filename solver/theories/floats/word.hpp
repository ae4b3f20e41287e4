// A bit-vector term that knows its table, so that circuits read as formulas. Nothing is folded: the checker must
// arrive at the same terms.
#pragma once

#include "solver/terms/bitvector.hpp"

namespace probant::floats {

class Word {
 public:
  Word(TermTable& terms, Term term) : terms_(&terms), term_(term) {}
  /// Any integer, modulo 2^width.
  Word(TermTable& terms, const mpz_class& value, std::uint32_t width)
      : Word(terms, Words(terms).constant(from_integer(value), width)) {}
  static Word of_formula(TermTable& terms, Term formula) { return {terms, Words(terms).from_bool(formula)}; }

  [[nodiscard]] Term term() const { return term_; }
  [[nodiscard]] std::uint32_t width() const { return words().width(term_); }
  [[nodiscard]] Word like(const mpz_class& value) const { return {*terms_, value, width()}; }

  // Formulas.
  [[nodiscard]] Term equals(Word other) const { return terms_->equal(term_, other.term_); }
  [[nodiscard]] Term is(const mpz_class& value) const { return equals(like(value)); }
  [[nodiscard]] Term at_most(Word other) const { return words().less_equal(term_, other.term_); }
  [[nodiscard]] Term exceeds(const mpz_class& value) const { return ~at_most(like(value)); }
  [[nodiscard]] Term bit(std::uint32_t position) const { return slice(position, 1).is(1); }
  [[nodiscard]] Term top() const { return bit(width() - 1); }

  // Parts.
  [[nodiscard]] Word slice(std::uint32_t lowest, std::uint32_t count) const {
    return with(words().extract(term_, lowest, count));
  }
  [[nodiscard]] Word low(std::uint32_t count) const { return slice(0, count); }
  [[nodiscard]] Word high(std::uint32_t count) const { return slice(width() - count, count); }
  [[nodiscard]] Word then(Word lower) const { return with(words().concat(term_, lower.term_)); }
  [[nodiscard]] Word then(Term formula) const { return then(of_formula(*terms_, formula)); }
  [[nodiscard]] Word under(Term formula) const { return of_formula(*terms_, formula).then(*this); }
  /// With zeros above it, or below it, so that it has at least `count` bits.
  [[nodiscard]] Word widened(std::uint32_t count) const {
    return count > width() ? Word(*terms_, 0, count - width()).then(*this) : *this;
  }
  [[nodiscard]] Word padded(std::uint32_t count) const {
    return count > width() ? then(Word(*terms_, 0, count - width())) : *this;
  }
  [[nodiscard]] Word shifted_left(std::uint32_t places) const { return low(width() - places).padded(width()); }
  [[nodiscard]] Word with_top_flipped() const {
    const Word flipped = ~high(1);
    return flipped.then(low(width() - 1));
  }

  // Arithmetic.
  Word operator~() const { return with(words().invert(term_)); }
  Word operator&(Word other) const { return apply(Op::BvAnd, other); }
  Word operator|(Word other) const { return apply(Op::BvOr, other); }
  Word operator+(Word other) const { return apply(Op::BvAdd, other); }
  Word operator+(std::int64_t amount) const { return *this + like(amount); }
  Word operator-(Word other) const { return apply(Op::BvSubtract, other); }
  Word operator*(Word other) const { return apply(Op::BvMultiply, other); }
  Word operator%(Word other) const { return apply(Op::BvRemainder, other); }
  Word operator<<(Word other) const { return apply(Op::ShiftLeft, other); }
  Word operator>>(Word other) const { return apply(Op::ShiftRight, other); }
  [[nodiscard]] Word negated_if(Term condition) const { return choose(condition, like(0) - *this, *this); }
  [[nodiscard]] Word plus_one_if(Term condition) const {
    return *this + of_formula(*terms_, condition).widened(width());
  }
  friend Word choose(Term condition, Word a, Word b) { return a.with(a.terms_->ite(condition, a.term_, b.term_)); }

 private:
  [[nodiscard]] Words words() const { return Words(*terms_); }
  [[nodiscard]] Word with(Term term) const { return {*terms_, term}; }
  [[nodiscard]] Word apply(Op op, Word other) const { return with(words().apply(op, {term_, other.term_})); }

  TermTable* terms_;
  Term term_;
};

}  // namespace probant::floats
