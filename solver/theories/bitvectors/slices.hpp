// Simplification of words that only moves or combines bits: extraction, concatenation, shifts by constants, bitwise
// operators, and equalities of single bits. One axiom, `bitwise`, proves it all, from the terms that a rule has looked
// into or made.
#pragma once

#include <vector>

#include "solver/terms/bitvector.hpp"
#include "solver/theories/rewriting/rules.hpp"

namespace probant::bitvectors {

class SliceRules {
 public:
  explicit SliceRules(RewriteContext& context) : context_(context), terms_(context.terms), words_(terms_) {}

  /// As `Rules::step`, for an operator of bit-vectors or an equality of words.
  Rewrite step(Term term);
  /// As `step`, for an equality of words: one of a concatenation becomes one for each part.
  Rewrite split_equality(Term equality);
  /// The clause `(= from to)`.
  ClauseId prove(Term from, Term to, Terms opened);

 private:
  Term open(Term term) {
    opened_.push_back(term);
    return term;
  }
  Term slice(Term word, std::uint32_t low, std::uint32_t count);
  Term concat(Term high, Term low) { return open(words_.concat(high, low)); }
  Term is_set(Term word) { return open(words_.is_set(word)); }

  Term step_extract(Term term);
  Term step_concat(Term term);
  [[nodiscard]] bool are_adjacent(Term high, Term low) const;
  Term step_shift(Term term);
  Term step_bitwise(Term term);
  Term split_bitwise(Term term);
  Term split_mask(Term term, Term mask);
  Term split_at(Term term, std::uint32_t border);
  Term step_bit_equality(Term term);
  [[nodiscard]] bool is_gate(Term word) const;
  [[nodiscard]] bool is_worth_splitting(Term word, Term other) const;
  ClauseId prove_part(Term equality, Term concatenation, Term part, Term other_part);

  RewriteContext& context_;
  TermTable& terms_;
  Words words_;
  std::vector<Term> opened_;
  std::vector<Term> parameters_;
};

}  // namespace probant::bitvectors
