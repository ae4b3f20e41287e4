// Floating point (section 14 of proofs/FORMAT.md).
//
// The data of a Float sort is its two widths, in 16 bits each. A value of such a sort is a Number that holds its rank,
// and a value of RoundingMode one that holds its Mode.
#pragma once

#include "checker/kernel/context.hpp"
#include "checker/theories/floats/ieee.hpp"

namespace probant::check {

/// Makes and reads sorts and values.
struct FloatTerms {
  Terms& terms;

  [[nodiscard]] bool is_float(Term term) const { return terms.is(terms.sort(term), SortKind::Float); }
  [[nodiscard]] bool is_mode(Term term) const { return terms.is(terms.sort(term), SortKind::RoundingMode); }
  [[nodiscard]] bool is_word(Term term) const { return terms.is(terms.sort(term), SortKind::BitVec); }

  [[nodiscard]] Format format_of(Sort sort) const { return {terms[sort].data >> 16, terms[sort].data & 0xFFFFU}; }
  [[nodiscard]] Format format(Term term) const {
    require(is_float(term), "expected a float");
    return format_of(terms.sort(term));
  }
  [[nodiscard]] u32 width(Term term) const {
    require(is_word(term), "expected a bit-vector");
    return terms[terms.sort(term)].data;
  }

  [[nodiscard]] Sort float_sort(const mpz_class& exponent_bits, const mpz_class& precision) const;
  [[nodiscard]] Sort mode_sort() const { return terms.make(SortKind::RoundingMode, kNone); }
  [[nodiscard]] Sort word_sort(u32 bits) const { return terms.make(SortKind::BitVec, kNone, bits); }

  [[nodiscard]] mpz_class integer(Term number) const { return terms.value(number).exact().get_num(); }
  [[nodiscard]] Mode mode_of(Term number) const { return static_cast<Mode>(integer(number).get_ui()); }
  [[nodiscard]] Term number(Sort sort, const mpq_class& value) const { return terms.number(sort, Number(value)); }
  [[nodiscard]] Term mode(Mode value) const { return terms.number(mode_sort(), static_cast<int>(value)); }
  /// Any integer, modulo 2^bits.
  [[nodiscard]] Term constant(mpz_class value, u32 bits) const {
    mpz_fdiv_r_2exp(value.get_mpz_t(), value.get_mpz_t(), bits);
    return number(word_sort(bits), value);
  }
  /// `@fp-bits` of a float or a mode; a constant if that is a value.
  [[nodiscard]] Term bits(Term term) const;
};

class Floats final : public Theory {
 public:
  explicit Floats(Context& context);

  // operators.cpp
  Sort named_sort(const SortHead& head, TermSpan args) override;
  Sort indexed_sort(Lexer& lexer) override;
  Term apply(const Head& head, std::span<Term> args) override;

  // values.cpp
  Term fixed_value(Term term, TermSpan args) override;
  Term evaluate(Model& /*model*/, Term term, TermSpan args) override { return fixed_value(term, args); }
  bool is_left_open(Term point) override { return fixed_value(point, terms_.copy_args(point)) == kNone; }
  Term open_condition(Term application) override;
  Term open_value(Term application, Term wish) override;
  u64 size(Model& /*model*/, Sort sort) override { return count_values(sort); }
  Term default_value(Model& /*model*/, Sort sort) override { return terms_.number(sort, 0); }
  Term nth_value(Sort sort, u32 index) override;

  // unfold.cpp, bounds.cpp and reals.cpp
  void derive(Tag rule, TermSpan parameters) override {
    switch (rule) {
      case Tag::Unfold: return offer_unfolding(parameters);
      case Tag::FloatBounds: return follow_cuts(parameters);
      case Tag::FloatOrder: return offer_order(parameters);
      case Tag::FloatError: return offer_errors(parameters);
      default: unhandled();
    }
  }

 private:
  [[nodiscard]] u64 count_values(Sort sort) const;
  void offer_unfolding(TermSpan parameters);
  void follow_cuts(TermSpan parameters);
  void offer_order(TermSpan parameters);
  void offer_errors(TermSpan parameters);

  FloatTerms floats_{terms_};
};

}  // namespace probant::check
