// What a certificate takes from the theories, freed of the Boolean reasoning that its steps are mixed with.
#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "solver/terms/linear_forms.hpp"
#include "solver/tools/explain/reading.hpp"

namespace probant::tools::explain {

using TermPair = std::pair<Term, Term>;

/// One equality of a chain.
struct Link {
  enum class Why : std::uint8_t { Fact, Arguments, Evaluation };

  Term to;
  Why why = Why::Fact;
  Term fact{};
  std::vector<TermPair> premises{};  // each has a chain of its own
};

struct Chain {
  Term from;
  std::vector<Link> links;

  [[nodiscard]] Term to() const { return links.empty() ? from : links.back().to; }
};

/// `sum` < `bound` or `sum` <= `bound`, as the `farkas` rule reads a fact.
struct Inequality {
  Rational multiplier;
  std::vector<Monomial> sum;
  Rational bound;
  bool strict = false;
  bool rounded = false;  // so it is true of integers only
  bool cuts = false;     // by more than going from `<` to `<=`
};

inline bool is_of_quantifiers(proof::Tag rule) {
  return rule >= proof::Tag::Instance && rule <= proof::Tag::Specialize;
}

/// Facts that cannot all hold.
struct Lemma {
  proof::Tag rule;
  std::vector<Term> facts{};
  bool restates = false;  // it only says one fact in other words, or weakens a bound

  std::vector<Inequality> inequalities{};  // of `farkas`, one for each fact
  std::vector<Chain> chains{};             // of `congruence`; each comes before those that it is a premise of
  std::vector<Term> ends{};                // the facts that the last chain contradicts, if its ends are no values
  std::vector<Term> parameters{};          // of an axiom

  /// Whether the negation of this fact follows only by supposing the fact, which is harder to read.
  [[nodiscard]] bool is_indirect_for(Term fact) const {
    if (rule == proof::Tag::Congruence) return std::ranges::find(ends, fact) == ends.end();
    return rule == proof::Tag::Farkas && !restates && facts.size() > 1;
  }
};

struct Refutation {
  std::map<proof::Tag, std::size_t> steps;  // that the conclusion needs, by rule
  std::vector<Lemma> lemmas;
  bool whole = true;  // no lemma is missing
};

/// The certificate must have been verified, and have one query and no scope.
Refutation read_refutation(const std::string& certificate, Reading& reading);

/// Finds again the contradiction of a `congruence` step. None if it needs only the meaning of the connectives.
std::optional<Lemma> trace_equalities(const TermTable& terms, Terms facts, Terms pairs);

/// The defining clauses of a connective, as in section 5 of proofs/FORMAT.md; none for any other term.
std::vector<std::vector<Term>> defining_clauses(const TermTable& terms, Term term);

}  // namespace probant::tools::explain
