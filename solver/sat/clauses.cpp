#include "solver/sat/clauses.hpp"

#include <cstring>

namespace probant::sat {

ClauseRef ClauseArena::add(std::span<const Lit> literals, proof::ClauseId id, bool redundant, std::uint32_t lbd) {
  const ClauseRef ref = words_.size();
  auto* clause = new (words_.extend(kHeaderWords + literals.size())) Clause{};
  clause->id = id;
  clause->lbd = static_cast<std::uint8_t>(std::min(lbd, Clause::kMaxLbd));
  clause->redundant = redundant;
  clause->life = 1;
  clause->searched = 2;
  clause->size = static_cast<std::uint32_t>(literals.size());
  std::copy(literals.begin(), literals.end(), clause->begin());
  list_.push_back(ref);
  if (!redundant) ++irredundant_;
  return ref;
}

void ClauseArena::mark_garbage(Clause& clause) {
  clause.garbage = true;
  wasted_ += kHeaderWords + clause.size;
  if (!clause.redundant) --irredundant_;
}

void ClauseArena::make_irredundant(Clause& clause) {
  if (clause.redundant) ++irredundant_;
  clause.redundant = false;
}

void ClauseArena::rewrite(Clause& clause, std::span<const Lit> literals) {
  wasted_ += clause.size - literals.size();
  clause.size = static_cast<std::uint32_t>(literals.size());
  clause.lbd = static_cast<std::uint8_t>(std::min<std::uint32_t>(clause.lbd, clause.size - 1));
  clause.searched = 2;
  clause.checked = false;
  std::copy(literals.begin(), literals.end(), clause.begin());
}

std::span<const ClauseRef> ClauseArena::close_scope() {
  const std::size_t first = scopes_.back();
  scopes_.pop_back();
  return std::span(list_).subspan(first);
}

void ClauseArena::plan_compaction() {
  ClauseRef next = 0;
  auto ref = list_.begin();
  for (; ref != list_.end() && *ref == next && !(*this)[*ref].garbage; ++ref) next += kHeaderWords + (*this)[*ref].size;
  first_moved_ = next;
  moved_ids_.clear();
  for (; ref != list_.end(); ++ref) {
    Clause& clause = (*this)[*ref];
    if (clause.garbage) {
      clause.id = kNoRef;
      continue;
    }
    moved_ids_.push_back(std::exchange(clause.id, next));
    next += kHeaderWords + clause.size;
  }
}

void ClauseArena::compact() {
  auto kept = static_cast<std::size_t>(std::lower_bound(list_.begin(), list_.end(), first_moved_) - list_.begin());
  auto scope = std::upper_bound(scopes_.begin(), scopes_.end(), kept);
  auto id = moved_ids_.begin();
  ClauseRef next = first_moved_;
  for (std::size_t index = kept; index < list_.size(); ++index) {
    for (; scope != scopes_.end() && *scope == index; ++scope) *scope = kept;
    Clause& clause = (*this)[list_[index]];
    if (clause.garbage) continue;
    clause.id = *id++;
    const std::uint32_t words = kHeaderWords + clause.size;
    std::memmove(&words_[next], &clause, words * sizeof(std::uint32_t));
    list_[kept++] = next;
    next += words;
  }
  std::fill(scope, scopes_.end(), kept);
  list_.resize(kept);
  words_.cut_at(words_.begin() + next);
  wasted_ = 0;
}

}  // namespace probant::sat
