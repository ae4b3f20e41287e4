// Words as polynomials modulo 2^width, exactly as the axiom `bv-polynomial` reads them (proofs/FORMAT.md, section 11).
//
// A term whose polynomial would be too large counts as a variable, so the work for each term is bounded. Equal sums
// that reach that size at different points are still found: they have the same value at a fixed pseudo-random point,
// and their difference cancels once the long sums in it are opened, the youngest first.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "solver/terms/bitvector.hpp"
#include "solver/terms/term_map.hpp"

namespace probant::bitvectors {

struct WordMonomial {
  static constexpr std::size_t kMaxFactors = 6;

  [[nodiscard]] bool is_constant() const { return !factors[0].valid(); }
  [[nodiscard]] bool is_linear() const { return !factors[1].valid(); }
  bool operator==(const WordMonomial&) const = default;

  std::array<Term, kMaxFactors> factors;  // in order, and then none
  Rational coefficient;                   // not 0, and from -2^(width - 1) up
};

/// In the order of the factors, so the constant is last.
using WordPolynomial = std::vector<WordMonomial>;

class WordPolynomials {
 public:
  explicit WordPolynomials(TermTable& terms) : terms_(terms), words_(terms) {}

  /// The terms that the word is a polynomial of; none for a value or a variable.
  [[nodiscard]] std::span<const Term> operands(Term word) const;
  /// Valid until the next call.
  std::span<const WordMonomial> of(Term word);
  WordPolynomial difference(Term left, Term right);
  /// Whether the axiom proves the words equal.
  bool same(Term left, Term right);
  /// Words that are the same have the same hash, but for long sums of a few bits.
  std::uint32_t hash(Term word);
  /// A term for a linear polynomial.
  Term build(Span<WordMonomial> polynomial, std::uint32_t width);

  void push();
  void pop();

 private:
  struct Stored {
    std::uint32_t begin = UINT32_MAX;
    std::uint32_t size = 0;
    std::uint64_t sample = 0;  // the value at the fixed point
  };

  [[nodiscard]] std::span<const WordMonomial> stored(Term word) const {
    return std::span(monomials_).subspan(stored_[word].begin, stored_[word].size);
  }
  [[nodiscard]] WordPolynomial expand(Term word) const;
  [[nodiscard]] std::uint64_t sample(Term word) const;
  void store(Term word);
  Term scale(Term variable, const Rational& factor);

  TermTable& terms_;
  Words words_;
  TermMap<Stored> stored_;
  WordPolynomial monomials_;
  std::vector<std::size_t> scopes_;
  std::vector<Term> stack_;
};

}  // namespace probant::bitvectors
