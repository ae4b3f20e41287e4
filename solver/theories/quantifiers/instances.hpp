// The lemmas of quantifiers: makes and logs them, and knows when each is relevant.
//
// A lemma stays among the clauses for good, but it counts only while its quantifier and the terms that it was made
// for, its anchors, are relevant. So the instances of an abandoned branch do not feed matching. A lemma that does not
// count watches one term that it lacks, and is not looked at until that is marked.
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

  /// Where the instances of the quantifiers with this `:qid` are counted.
  std::uint64_t& counter(std::string_view name) { return by_name_[std::string(name)]; }
  /// `body` is that of the innermost of the nested quantifiers that `values` are for.
  Id instantiate(Term forall, Term body, Terms values, Terms anchors, Generation generation);
  /// For a quantifier that is false. Returns false if it has its lemma already.
  bool skolemize(Term forall, Generation generation);
  /// The same for an equality of arrays.
  bool separate(Term equality, Generation generation);
  void specialize(Term par, Span<Sort> parameters, Span<Sort> values, Generation generation);
  /// What `store` has at `index`: its element if that is the index of the store, else perhaps what its array has.
  Id read_over_write(Term store, Term index, Terms anchors, Generation generation);

  /// Follows the marking of any terms: marks the lemmas that have become relevant. Returns whether there were any.
  bool mark_relevant();
  /// Or about to be.
  [[nodiscard]] bool is_relevant(Id id) const { return !lemmas_[id].watched.valid(); }
  /// For an instance that has been matched again.
  void reanchor(Id id, Terms anchors);

  [[nodiscard]] Terms values(Id id) const {
    return std::span(store_).subspan(lemmas_[id].values, lemmas_[id].value_count);
  }
  [[nodiscard]] Terms anchors(Id id) const {
    return std::span(store_).subspan(lemmas_[id].anchors, lemmas_[id].anchor_count);
  }
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(lemmas_.size()); }

  void open_level() { levels_.push_back({marked_.size(), terms_seen_}); }
  void close_level();
  void push();
  void pop();
  void report(Statistics& statistics) const;

 private:
  static constexpr Id kNone = UINT32_MAX;

  /// It is queued, or marked, or watches a term.
  struct Lemma {
    Term condition;    // the quantifier, with the sign under which the lemma says something; or true
    Term consequence;  // simplified
    Generation generation;
    std::uint32_t values = 0;
    std::uint32_t value_count = 0;
    std::uint32_t anchors = 0;
    std::uint32_t anchor_count = 0;
    Term watched{};
    Id previous = kNone;  // among those that watch it
    Id next = kNone;
  };
  /// What a lemma of an outer scope had before it got anchors in this one.
  struct OldAnchors {
    Id id;
    std::uint32_t first;
    std::uint32_t count;
  };
  struct Level {
    std::size_t marked;
    std::size_t terms_seen;
  };
  struct Scope {
    std::size_t lemmas;
    std::size_t store;
    std::size_t old_anchors;
  };

  Id add(Term condition, Term consequence, proof::Tag rule, Generation generation);
  std::uint32_t store(Terms terms);
  [[nodiscard]] Term missing_term(const Lemma& lemma) const;
  void watch(Id id, Term term);
  void wake(Id id);

  Context& context_;
  TermTable& terms_;
  Host& host_;
  Relevancy& relevancy_;
  Substitution substitution_;
  std::vector<Lemma> lemmas_;
  std::vector<Term> store_;
  std::vector<Id> queue_;
  std::vector<Id> marked_;
  TermMap<Id> first_watcher_{kNone};
  std::size_t terms_seen_ = 0;  // of the marked ones
  TermMap<std::uint8_t> skolemized_;
  std::vector<OldAnchors> old_anchors_;
  std::vector<Level> levels_;
  std::vector<Scope> scopes_;
  std::vector<Term> parameters_;  // of the next step
  std::uint64_t instances_ = 0;
  std::map<std::string, std::uint64_t> by_name_;  // of those, by `:qid`
  std::uint64_t skolemizations_ = 0;
  std::uint64_t specializations_ = 0;
  std::uint64_t reads_ = 0;
};

}  // namespace probant::quantifiers
