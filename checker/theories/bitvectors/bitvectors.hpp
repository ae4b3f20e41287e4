// Bit-vectors (section 11 of proofs/FORMAT.md).
#pragma once

#include <map>

#include "checker/kernel/context.hpp"
#include "checker/theories/bitvectors/words.hpp"

namespace probant::check {

/// From the sorted variables of a product to its coefficient modulo 2^width, which is not 0.
using WordPolynomial = std::map<std::vector<Term>, mpz_class>;

class Bitvectors final : public Theory {
 public:
  using Theory::Theory;

  // operators.cpp
  Sort indexed_sort(Lexer& lexer) override { return words_.word_sort(lexer.next_natural()); }
  Term literal(const Lexer& lexer) override;
  Head indexed_head(Lexer& lexer) override;

  // values.cpp
  Term fixed_value(Term term, TermSpan args) override;
  u64 size(Model& /*model*/, Sort sort) override { return capped(u64{1} << std::min(terms_[sort].data, 32U)); }
  Term nth_value(Sort sort, u32 index) override;

  // circuit.cpp, bitwise.cpp, polynomial.cpp and conversion.cpp
  void derive(Tag rule, TermSpan parameters) override {
    switch (rule) {
      case Tag::Circuit: return offer_circuit(parameters);
      case Tag::Bitwise: return offer_bitwise(parameters);
      case Tag::BvPolynomial: return offer_polynomial(parameters);
      case Tag::Conversion: return offer_conversion(only(parameters));
      case Tag::BvQuotient: return offer_quotient(only(parameters));
      default: unhandled();
    }
  }

  void forget() override { polynomials_.erase(polynomials_.lower_bound(2 * terms_.size()), polynomials_.end()); }

 private:
  void offer_circuit(TermSpan parameters);
  void offer_bitwise(TermSpan parameters);
  void offer_polynomial(TermSpan parameters);
  void offer_conversion(Term t);
  void offer_quotient(Term t);

  Words words_{terms_};
  TermMap opened_;  // by the current `bitwise` step
  std::map<Term, WordPolynomial> polynomials_;
};

}  // namespace probant::check
