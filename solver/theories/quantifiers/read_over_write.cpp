#include "solver/theories/quantifiers/read_over_write.hpp"

#include <algorithm>

#include "solver/terms/composite.hpp"

namespace probant::quantifiers {

ReadOverWrite::Outcome ReadOverWrite::complete(const std::set<Sort>& sorts, Generation limit) {
  limit_ = limit;
  outcome_ = {};
  if (sorts.empty()) return outcome_;
  for (const Term store : relevancy_.terms()) {
    if (terms_.op(store) != Op::Store || !sorts.contains(terms_.sort(store))) continue;
    carry(store, store, terms_.arg(store, 0), kSmallStep);
    carry(store, terms_.arg(store, 0), store, kStep);
    const Term written = terms_.arg(store, 1);
    const Function select = index_.function_of(make_select(terms_, store, written));
    if (!index_.find(select, {index_.class_of(store), index_.class_of(written)}).valid())
      want(store, written, {store}, kStep);
  }
  return outcome_;
}

/// `from` and `to` are the store and its array, in either order.
void ReadOverWrite::carry(Term store, Term from, Term to, Generation step) {
  const Term written = terms_.arg(store, 1);
  const Function select = index_.function_of(make_select(terms_, store, written));
  for (const TermIndex::Entry entry : index_.applications(select, 0, index_.class_of(from))) {
    const TermIndex::Application& read = index_[entry.application];
    const Term key = index_.argument(read, 1);
    if (key == index_.class_of(written) || index_.find(select, {index_.class_of(to), key}).valid()) continue;
    want(store, terms_.arg(read.term, 1), {store, read.term}, step);
  }
}

void ReadOverWrite::want(Term store, Term index, Terms anchors, Generation step) {
  if (const auto known = lemmas_.find({store, index}); known != lemmas_.end()) {
    if (instances_.is_relevant(known->second)) return;
    instances_.reanchor(known->second, anchors);
    outcome_.revived = true;
    return;
  }
  const Generation cost = later(std::max(relevancy_.generation(store), relevancy_.generation(anchors.back())), step);
  if (cost > limit_) {
    outcome_.min_put_off = std::min(outcome_.min_put_off, cost);
  } else {
    lemmas_.emplace(std::pair(store, index), instances_.read_over_write(store, index, anchors, cost));
  }
}

}  // namespace probant::quantifiers
