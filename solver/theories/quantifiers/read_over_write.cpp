#include "solver/theories/quantifiers/read_over_write.hpp"

#include <algorithm>

#include "solver/terms/composite.hpp"

namespace probant::quantifiers {

namespace {

// The positions of a store's entry.
constexpr std::uint32_t kArray = 0;
constexpr std::uint32_t kIndex = 1;
constexpr std::uint32_t kStored = 3;

}  // namespace

ReadOverWrite::Outcome ReadOverWrite::complete(std::span<const Sort> sorts, Generation limit, bool thorough) {
  thorough = std::exchange(limit_, limit) != limit || thorough;
  outcome_ = {};
  for (const Sort sort : sorts) {
    auto known = functions_.find(sort);
    const bool in_full = thorough || known == functions_.end();
    if (known == functions_.end()) {
      const auto any = [&](Sort part) { return terms_.make(Op::Variable, part, {}, 0); };
      const Term read = make_select(terms_, any(sort), any(index_sort(terms_, sort)));
      const Term write = terms_.make(Op::Store, sort, {any(sort), terms_.arg(read, 1), read});
      known = functions_.try_emplace(sort, index_.function_of(write), index_.function_of(read)).first;
    }
    const auto [store, select] = known->second;
    if (index_.applications(store).empty()) continue;
    for (const TermIndex::Id id : in_full ? index_.applications(store) : index_.novel(store)) {
      if (index_[id].is_live) complete_store(index_[id], select);
    }
    for (const TermIndex::Id id : in_full ? TermIndex::Ids() : index_.novel(select)) complete_read(index_[id], store);
  }
  return outcome_;
}

void ReadOverWrite::complete_store(const Application& store, Function select) {
  for (const std::uint32_t side : {kStored, kArray}) {
    for (const TermIndex::Id id : index_.applications(select, kArray, index_.key(store, side)))
      carry(store, index_[id], side == kStored);
  }
  if (!index_.find(select, {index_.key(store, kStored), index_.key(store, kIndex)}).valid())
    want(store.term, terms_.arg(store.term, kIndex), {store.term}, kStep);
}

void ReadOverWrite::complete_read(const Application& read, Function store) {
  for (const std::uint32_t side : {kStored, kArray}) {
    for (const TermIndex::Id id : index_.applications(store, side, index_.key(read, kArray)))
      carry(index_[id], read, side == kStored);
  }
}

/// Downwards is from the store to its array.
void ReadOverWrite::carry(const Application& store, const Application& read, bool downwards) {
  const Term cell = index_.key(read, kIndex);
  if (!store.is_live || !read.is_live || cell == index_.key(store, kIndex)) return;
  if (index_.find(read.function, {index_.key(store, downwards ? kArray : kStored), cell}).valid()) return;
  want(store.term, terms_.arg(read.term, kIndex), {store.term, read.term}, downwards ? kSmallStep : kStep);
}

void ReadOverWrite::pop() {
  for (; !log_.empty() && lemmas_[log_.back()] >= instances_.size(); log_.pop_back()) lemmas_.erase(log_.back());
  functions_.clear();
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
    log_.emplace_back(store, index);
  }
}

}  // namespace probant::quantifiers
