// Words that are one function of the same bits, however their slices and bitwise operators are arranged.
//
// Each word has a sample: its value when every word that is not such logic has a fixed pseudo-random one. Two words
// with one sample are compared bit by bit, by truth tables, within the limits of the axiom `bitwise`.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "solver/terms/bitvector.hpp"
#include "solver/theories/rewriting/representatives.hpp"
#include "solver/theories/rewriting/rules.hpp"

namespace probant::bitvectors {

class WordLogic {
 public:
  explicit WordLogic(RewriteContext& context) : context_(context), terms_(context.terms) {}

  /// The first normal word that is the same, or else this one. `opened` gets the terms that the proof must open.
  Term representative(Term word, std::vector<Term>& opened);

  void push();
  void pop();

 private:
  using Table = std::uint64_t;

  [[nodiscard]] bool is_logic(Term word) const;
  std::uint64_t sample(Term root);
  [[nodiscard]] std::uint64_t combine_samples(Term word) const;
  bool are_same(Term first, Term second, std::vector<Term>& opened);
  std::optional<Table> table(Term word, std::uint32_t position, int depth);

  RewriteContext& context_;
  TermTable& terms_;
  Words words_{terms_};
  TermMap<std::optional<std::uint64_t>> samples_;
  Representatives known_;
  std::vector<std::pair<Term, std::uint32_t>> variables_;  // of the position that is being compared
  std::vector<Term> stack_;
};

}  // namespace probant::bitvectors
