// Bit-vectors (section 11 of proofs/FORMAT.md).
//
// The data of a BitVec sort is its width, and a term of such a sort is a word. A constant is a Number from 0 to
// 2^width - 1. The data of an Extract is its lowest bit.
#pragma once

#include <map>

#include "checker/kernel/context.hpp"

namespace probant::check {

/// Makes and reads core terms. It checks that widths are in range, and nothing else.
struct Words {
  Terms& terms;

  [[nodiscard]] u32 width(Term word) const {
    require(terms.is(terms.sort(word), SortKind::BitVec), "expected a bit-vector");
    return terms[terms.sort(word)].data;
  }
  [[nodiscard]] mpz_class value(Term number) const { return terms.value(number).exact().get_num(); }

  Sort sort(const mpz_class& width) const;
  /// Any integer, modulo 2^width.
  Term constant(mpz_class value, Sort sort) const;
  /// A constant as it is written, with `#b` or `#x`.
  Term literal(std::string_view text) const;
  Term extract(Term a, u32 low, u32 count) const { return terms.make(Op::Extract, sort(count), low, {&a, 1}); }
  [[nodiscard]] Term to_int(Term word) const { return terms.make(Op::BvToInt, kInt, 0, {&word, 1}); }
  /// The Int 2^exponent.
  [[nodiscard]] Term power(u32 exponent) const {
    return terms.number(kInt, Number(mpq_class(mpz_class(1) << exponent)));
  }
};

/// From the sorted variables of a product to its coefficient modulo 2^width, which is not 0.
using WordPolynomial = std::map<std::vector<Term>, mpz_class>;

class Bitvectors final : public Theory {
 public:
  explicit Bitvectors(Context& context);

  // operators.cpp
  Sort indexed_sort(Lexer& lexer) override;
  Term literal(const Lexer& lexer) override { return words_.literal(lexer.text()); }
  Head indexed_head(Lexer& lexer) override;
  Term apply(const Head& head, std::span<Term> args) override;

  // values.cpp
  Term fixed_value(Term term, TermSpan args) override;
  Term evaluate(Model& /*model*/, Term term, TermSpan args) override { return fixed_value(term, args); }
  u64 size(Model& /*model*/, Sort sort) override { return capped(u64{1} << std::min(terms_[sort].data, 32U)); }
  Term default_value(Model& /*model*/, Sort sort) override { return terms_.number(sort, 0); }
  Term nth_value(Sort sort, u32 index) override;

  // circuit.cpp, bitwise.cpp, polynomial.cpp and conversion.cpp
  void derive(Tag rule, TermSpan parameters) override {
    switch (rule) {
      case Tag::Circuit: return offer_circuit(parameters);
      case Tag::Bitwise: return offer_bitwise(parameters);
      case Tag::BvPolynomial: return offer_polynomial(parameters);
      case Tag::Conversion: return offer_conversion(parameters);
      case Tag::BvQuotient: return offer_quotient(parameters);
      default: unhandled();
    }
  }

  void forget() override { polynomials_.erase(polynomials_.lower_bound(2 * terms_.size()), polynomials_.end()); }

 private:
  void offer_circuit(TermSpan parameters);
  void offer_bitwise(TermSpan parameters);
  void offer_low_bits(Term slice);
  void offer_polynomial(TermSpan parameters);
  void offer_conversion(TermSpan parameters);
  void offer_comparison(Term atom);
  Term number_of(Term word);
  void offer_quotient(TermSpan parameters);

  Words words_{terms_};
  TermMap opened_;  // by the current `bitwise` step
  std::map<Term, WordPolynomial> polynomials_;
};

}  // namespace probant::check
