// Linear forms of arithmetic terms, exactly as the `farkas` rule of proofs/FORMAT.md computes them.
//
// Short forms are built from the leaves up and remembered. Long ones are not, as the forms of a deeply nested sum would
// take quadratic space: there, multipliers flow from the top down, through each shared subterm once.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/terms/term_map.hpp"
#include "solver/terms/term_table.hpp"

namespace probant {

struct Monomial {
  Term leaf;
  Rational coefficient;

  bool operator==(const Monomial&) const = default;
};

/// Monomials are in the order of their leaves, with no coefficient 0.
struct LinearForm {
  std::vector<Monomial> monomials;
  Rational constant;
};

/// The meaning of `(<= a b)` or `(= a b)`: `sum` ≤ `bound` if `upper`, else `sum` ≥ `bound`; or `sum` = `bound`.
/// The coefficients are coprime integers and the first is positive. The bound is not rounded.
struct Comparison {
  std::vector<Monomial> sum;
  Rational bound;
  bool upper = true;
  bool integral = true;  // every leaf is an `Int`
};

std::uint32_t hash_sum(std::span<const Monomial> sum);

class LinearForms {
 public:
  explicit LinearForms(TermTable& terms) : terms_(terms) {}

  /// Whether a linear form takes the term as it is. A number is no leaf.
  [[nodiscard]] bool is_leaf(Term term) const;
  LinearForm form(Term term) { return difference(term, Term()); }
  /// The form of `left` − `right`.
  LinearForm difference(Term left, Term right);
  Comparison compare(Term left, Term right);

  /// A term of `sort` with this form. For `Int`, all in the form must be integral.
  Term make_term(std::span<const Monomial> sum, const Rational& constant, Sort sort);

  void push();
  void pop();

 private:
  /// A place in `stored_`, whose last monomial holds the constant.
  struct Stored {
    std::uint32_t begin;
    std::uint32_t size;  // 0 before the term is visited
  };
  static constexpr std::uint32_t kLong = UINT32_MAX;

  template <typename Visit>
  void for_each_summand(Term term, const Rational& factor, Visit visit) const;
  void remember(Term root);
  Stored build(Term term);
  bool add_short(Term term, const Rational& factor, LinearForm& form) const;

  TermTable& terms_;
  TermMap<Stored> short_forms_;
  std::vector<Monomial> stored_;
  std::vector<std::size_t> scopes_;
  std::vector<Term> stack_;
  LinearForm scratch_;
};

}  // namespace probant
