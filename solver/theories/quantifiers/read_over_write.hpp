// Carries the relevant reads of arrays across stores, so that triggers with `select` can match them.
//
// The theory of arrays makes a read only when its model has a conflict. But a quantifier about the cells of `a` is
// needed at `i` as soon as `(store a j v)` is read there, and the other way round.
#pragma once

#include <map>

#include "solver/theories/quantifiers/instances.hpp"
#include "solver/theories/quantifiers/term_index.hpp"

namespace probant::quantifiers {

class ReadOverWrite {
 public:
  ReadOverWrite(TermTable& terms, const Relevancy& relevancy, TermIndex& index, Instances& instances)
      : terms_(terms), relevancy_(relevancy), index_(index), instances_(instances) {}

  struct Outcome {
    bool revived = false;                    // an old lemma has become relevant again
    Generation min_put_off = kNoGeneration;  // the cost of the cheapest read above the limit
  };
  /// Adds the missing reads of arrays of these sorts, up to this cost. Unless it is `thorough`, it looks only at the
  /// stores and reads that are new in this round.
  Outcome complete(std::span<const Sort> sorts, Generation limit, bool thorough);
  /// Follows `Instances::pop`.
  void pop();

 private:
  using Application = TermIndex::Application;

  void complete_store(const Application& store, Function select);
  void complete_read(const Application& read, Function store);
  void carry(const Application& store, const Application& read, bool downwards);
  void want(Term store, Term index, Terms anchors, Generation step);

  TermTable& terms_;
  const Relevancy& relevancy_;
  TermIndex& index_;
  Instances& instances_;
  std::map<std::pair<Term, Term>, Instances::Id> lemmas_;    // by store and index
  std::vector<std::pair<Term, Term>> log_;                   // those, oldest first
  std::map<Sort, std::pair<Function, Function>> functions_;  // `store` and `select`, for the sorts that were met
  Generation limit_ = 0;
  Outcome outcome_;
};

}  // namespace probant::quantifiers
