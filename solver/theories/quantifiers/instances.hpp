// The lemmas of quantifiers: makes and logs them, and knows when each is relevant.
//
// A lemma stays among the clauses for good, but it counts only while its quantifier and the terms that it was made
// for, its anchors, are relevant. So the instances of an abandoned branch do not feed matching.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "solver/terms/binders.hpp"
#include "solver/theories/quantifiers/host.hpp"
#include "solver/theories/quantifiers/relevancy.hpp"

namespace probant::quantifiers {

class Instances {
 public:
  using Id = std::uint32_t;

  Instances(Context& context, Host& host, Relevancy& relevancy)
      : context_(context), terms_(context.terms), host_(host), relevancy_(relevancy), substitution_(context.terms) {}

  /// `body` is that of the innermost of the nested quantifiers that `values` are for.
  Id instantiate(Term forall, Term body, Terms values, Terms anchors, Generation generation);
  /// For a quantifier that is false. Returns false if it has its lemma already.
  bool skolemize(Term forall, Generation generation);
  void specialize(Term par, Span<Sort> parameters, Span<Sort> values, Generation generation);
  /// What `store` has at `index`: its element if that is the index of the store, else perhaps what its array has.
  Id read_over_write(Term store, Term index, Terms anchors, Generation generation);

  /// Follows the marking of the assertions, or of more terms: marks the lemmas that have become relevant.
  void mark_relevant();
  /// Before the assertions are marked.
  void start_round();
  [[nodiscard]] bool is_relevant(Id id) const { return lemmas_[id].relevant; }
  /// For an instance that has been matched again.
  void reanchor(Id id, Terms anchors);

  [[nodiscard]] Term quantifier(Id id) const { return lemmas_[id].condition; }
  [[nodiscard]] Terms values(Id id) const {
    return std::span(store_).subspan(lemmas_[id].values, lemmas_[id].value_count);
  }
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(lemmas_.size()); }

  void push();
  void pop();
  void report(Statistics& statistics) const;

 private:
  struct Lemma {
    Term condition;    // the quantifier, with the sign under which the lemma says something; or true
    Term consequence;  // simplified
    std::uint32_t values;
    std::uint32_t value_count;
    std::uint32_t anchors;
    std::uint32_t anchor_count;
    Generation generation;
    bool relevant;
  };

  Id add(Term condition, Term consequence, proof::Tag rule, Generation generation);
  std::uint32_t store(Terms terms);
  [[nodiscard]] bool is_due(const Lemma& lemma) const;

  Context& context_;
  TermTable& terms_;
  Host& host_;
  Relevancy& relevancy_;
  Substitution substitution_;
  std::vector<Lemma> lemmas_;
  std::vector<Term> store_;
  std::vector<Id> waiting_;  // those that are not relevant
  TermMap<std::uint8_t> skolemized_;
  std::vector<std::pair<std::size_t, std::size_t>> scopes_;  // lemmas, and stored terms
  std::vector<Term> parameters_;                             // of the next step
  std::uint64_t instances_ = 0;
  std::map<std::string, std::uint64_t, std::less<>> by_name_;  // of those, by `:qid`
  std::uint64_t skolemizations_ = 0;
  std::uint64_t specializations_ = 0;
  std::uint64_t reads_ = 0;
};

}  // namespace probant::quantifiers
