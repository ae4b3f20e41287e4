// The axioms of strings that are formulas, term for term as proofs/FORMAT.md has them.
#pragma once

#include <vector>

#include "solver/terms/proof_log.hpp"
#include "solver/theories/strings/semantics_terms.hpp"

namespace probant::strings {

struct Axiom {
  proof::Tag rule;
  Term formula;
  Term subject;
  Term parameter{};  // if the rule has a second

  /// The clause that holds the formula alone.
  ClauseId log(ProofLog& proof) const;
};

class Laws : public StringTerms {
 public:
  explicit Laws(TermTable& terms) : StringTerms(terms), terms_(terms) {}

  [[nodiscard]] Axiom length_is_natural(Term s) const;
  /// Of a concatenation or a substring.
  [[nodiscard]] Axiom length_of_application(Term s) const;
  [[nodiscard]] Axiom same_parts(Term first, Term second) const;
  /// The substring of a concatenation that is its part at this position.
  [[nodiscard]] Term window(Term whole, std::uint32_t position) const;
  [[nodiscard]] Axiom cancel(Term whole, std::uint32_t position) const;
  [[nodiscard]] Axiom code_bounds(Term s, Term index) const;
  /// An `or` of three conditions, negated, and the equation between the two codes.
  [[nodiscard]] Axiom code_of_substring(Term s, Term index) const;
  [[nodiscard]] Axiom count_bounds(Term s, Term code) const;
  [[nodiscard]] Axiom count_of_parts(Term whole, Term code) const;

  /// What defines a function, but for `definition_step`.
  [[nodiscard]] std::vector<Axiom> definition(Term t) const;
  /// For `str.to_int` and `str.replace_re_all`: the value by that on a shorter string.
  [[nodiscard]] Axiom definition_step(Term t) const;
  /// What `str.indexof` means for memberships: whether there is an occurrence, and that none comes earlier.
  [[nodiscard]] Axiom occurs(Term index_of) const;
  [[nodiscard]] Axiom occurs_first(Term index_of) const;
  /// That a search does not pass a position that fits.
  [[nodiscard]] Axiom least(Term t, Term position) const;
  /// One step for the outermost operator of the expression.
  [[nodiscard]] Axiom unfold(Term s, Term r) const;
  /// A prefix or a suffix is a substring.
  [[nodiscard]] Axiom prefix(Term s, Term part) const;
  [[nodiscard]] Axiom suffix(Term s, Term part) const;

 private:
  [[nodiscard]] Term equal(Term a, Term b) const { return terms_.equal(a, b); }
  [[nodiscard]] Term nonempty_words(Term r) const { return difference(r, word(empty())); }
  [[nodiscard]] Term membership_by_parts(Term s, Term r) const;

  TermTable& terms_;
};

}  // namespace probant::strings
