// What formulas do with words, by which a search tells whether it is worth its turns.
#pragma once

#include <algorithm>
#include <vector>

#include "solver/terms/bitvector.hpp"
#include "solver/terms/replacement.hpp"

namespace probant {

struct WordCensus {
  WordCensus(TermTable& terms, Terms formulas) {
    Words words(terms);
    for (const Term term : subterms(terms, formulas)) {
      ++size;
      const Op op = terms.op(term);
      const auto is_number = [&](Term arg) { return terms.is_number(arg); };
      const bool is_logic = op == Op::BvAnd || op == Op::BvOr || op == Op::BvXor;
      const bool is_shift = op == Op::ShiftLeft || op == Op::ShiftRight || op == Op::ShiftRightSigned;
      const bool is_product = op == Op::BvMultiply || op == Op::BvDivide || op == Op::BvRemainder;
      if (is_shift || (is_logic && std::ranges::none_of(terms.args(term), is_number))) ++bitwise;
      if (is_product) widest_product = std::max(widest_product, words.width(term));
      if (is_product) product_bits += words.width(term);
      if (is_product || op == Op::BvAdd || op == Op::BvSubtract || op == Op::BvLessEqual || op == Op::BvToInt)
        ++arithmetic;
      if (words.is_word(term) && terms.is_declared_constant(term)) constants.push_back(term);
    }
  }

  std::size_t size = 0;  // all subterms
  std::size_t arithmetic = 0;
  std::size_t bitwise = 0;  // that are not arithmetic on slices
  std::uint32_t widest_product = 0;
  std::uint64_t product_bits = 0;  // the widths of all of them
  std::vector<Term> constants;
};

}  // namespace probant
