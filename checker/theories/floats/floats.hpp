// Floating point (section 14 of proofs/FORMAT.md).
//
// The data of a FloatSort is its two widths, in 16 bits each. A value of such a sort is a Number that holds its rank,
// and a value of the ModeSort one that holds its Mode.
#pragma once

#include "checker/kernel/context.hpp"
#include "checker/theories/floats/ieee.hpp"

namespace probant::check {

/// Makes and reads sorts and values.
struct FloatTerms : Words {
  [[nodiscard]] bool is_float(Term term) const { return terms.is(terms.sort(term), Op::FloatSort); }
  [[nodiscard]] bool is_mode(Term term) const { return terms.is(terms.sort(term), Op::ModeSort); }

  [[nodiscard]] Format format_of(Sort sort) const { return {terms[sort].data >> 16, terms[sort].data & 0xFFFFU}; }
  [[nodiscard]] Format format(Term term) const {
    require(is_float(term), "expected a float");
    return format_of(terms.sort(term));
  }

  [[nodiscard]] Sort float_sort(const mpz_class& exponent_bits, const mpz_class& precision) const;
  [[nodiscard]] Sort mode_sort() const { return terms.make(Op::ModeSort, kNone); }

  [[nodiscard]] Mode mode_of(Term number) const { return static_cast<Mode>(terms.integer(number).get_ui()); }
  [[nodiscard]] Term mode(Mode value) const { return terms.number(mode_sort(), static_cast<int>(value)); }
  /// `@fp-bits` of a float or a mode; a constant if that is a value.
  [[nodiscard]] Term bits(Term term) const;
};

class Floats final : public Theory {
 public:
  using Theory::Theory;

  // operators.cpp
  Sort named_sort(const SortHead& head, TermSpan args) override;
  Sort indexed_sort(Lexer& lexer) override;

  // values.cpp
  Term fixed_value(Term term, TermSpan args) override;
  Term open_condition(Term application) override;
  Term open_value(Term application, Term wish) override;
  u64 size(Model& /*model*/, Sort sort) override { return count_values(sort); }
  Term nth_value(Sort sort, u32 index) override;

  // unfold.cpp, bounds.cpp and reals.cpp
  void derive(Tag rule, TermSpan parameters) override {
    switch (rule) {
      case Tag::Unfold: return offer_unfolding(only(parameters));
      case Tag::FloatBounds: return follow_cuts(parameters);
      case Tag::FloatOrder: return offer_order(parameters);
      case Tag::FloatError: return offer_errors(parameters);
      default: unhandled();
    }
  }

 private:
  [[nodiscard]] u64 count_values(Sort sort) const;
  void offer_unfolding(Term t);
  void follow_cuts(TermSpan parameters);
  void offer_order(TermSpan parameters);
  void offer_errors(TermSpan parameters);

  FloatTerms floats_{{terms_}};
};

}  // namespace probant::check
