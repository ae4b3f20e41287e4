// Lemmas on demand for abstract products, quotients and remainders (after Niemetz, Preiner and Zohar, CAV 2024).
//
// A word with the wrong value gets the first of these that the assignment breaks: a bound on a quotient or remainder;
// that equal arguments give equal results; its value at these arguments, a few times; and at last its circuit.
#pragma once

#include <functional>
#include <map>
#include <set>

#include "solver/theories/bitvectors/blaster.hpp"

namespace probant::bitvectors {

class Refinement {
 public:
  /// Of a word that was blasted, and whose bits are frozen.
  using Values = std::function<Term(Term word)>;

  Refinement(Context& context, Blaster& blaster, Values values)
      : context_(context), terms_(context.terms), blaster_(blaster), value_(std::move(values)) {}

  struct Verdict {
    bool has_lemmas = false;
    std::vector<Term> hopeless;  // they need their circuits
  };
  Verdict check();
  void concretize(Term word);
  /// Gives their circuits to the words that had them in a scope that has ended, so that not each later one builds them.
  void restore();

  void push();
  void pop();
  void report(Statistics& statistics) const;

 private:
  static constexpr std::uint8_t kConcrete = UINT8_MAX;  // in the place of a count of tries

  void bound_remainder(Term word);
  bool bound_quotient(Term word);
  bool rebuild_dividend(Term word);
  void equate(Term word, Term twin);
  bool use_simple_factor(Term product);
  void fix_value(Term word, Term value);
  ClauseId polynomial_identity(Term left, Term right);

  Context& context_;
  TermTable& terms_;
  Words words_{terms_};
  Blaster& blaster_;
  Values value_;
  TermMap<std::uint8_t> tries_;
  TermMap<std::uint8_t> is_bounded_;  // whether a remainder is known to be below its divisor
  std::uint64_t wrong_remainders_ = 0;
  std::uint64_t rounds_on_remainders_ = 0;
  std::set<Term> present_;  // the abstract words, during a check
  std::vector<Term> concrete_;
  std::vector<Term> lost_;
  std::vector<std::size_t> scopes_;
  std::uint64_t lemmas_ = 0;
  std::uint64_t circuits_ = 0;
};

}  // namespace probant::bitvectors
