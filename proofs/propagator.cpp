#include "proofs/propagator.hpp"

#include <algorithm>
#include <utility>

#include "proofs/step.hpp"

namespace probant::proof {

void Propagator::admit(Literal literal) {
  if (literal < values_.size()) return;
  variables_.resize(literal / 2 + 1);
  values_.resize(2 * variables_.size());
  watches_.resize(2 * values_.size());
}

Propagator::Ref Propagator::allocate(std::span<const Literal> literals, std::uint32_t key) {
  if (arena_.size() + literals.size() + kHeader > UINT32_MAX) throw ProofError("the proof has more than 2^32 literals");
  const auto clause = static_cast<Ref>(arena_.size());
  arena_.insert(arena_.end(), {static_cast<std::uint32_t>(literals.size()), key, 0});
  arena_.insert(arena_.end(), literals.begin(), literals.end());
  arena_.push_back(0);  // so that even an empty clause has an address for its literals
  return clause;
}

bool Propagator::is_reason(Ref clause) {
  return std::ranges::any_of(literals(clause), [&](Literal l) { return is_true(l) && reason(l) == clause; });
}

void Propagator::watch(Ref clause) {
  const std::span<Literal> own = literals(clause);
  if (own.size() < 2) return;
  watches(own[0], is_core(clause)).push_back({own[1], clause});
  watches(own[1], is_core(clause)).push_back({own[0], clause});
}

void Propagator::unwatch(Ref clause) {
  if (literals(clause).size() < 2) return;
  for (const Literal literal : literals(clause).first(2)) {
    std::vector<Watch>& list = watches(literal, is_core(clause));
    *std::find_if(list.rbegin(), list.rend(), [&](Watch entry) { return entry.clause == clause; }) = list.back();
    list.pop_back();
  }
}

void Propagator::attach(Ref clause) {
  const std::span<Literal> own = literals(clause);
  const auto freed_at = [&](Literal literal) { return is_false(literal) ? position(literal) : UINT32_MAX; };
  for (std::size_t i = 0; i < 2 && i < own.size(); ++i) {
    std::swap(own[i], *std::ranges::max_element(own.subspan(i), {}, freed_at));
  }
  arena_[clause + kFlags] |= kAttached;
  watch(clause);
}

void Propagator::detach(Ref clause) {
  unwatch(clause);
  arena_[clause + kFlags] &= ~kAttached;
}

void Propagator::make_core(Ref clause) {
  if (is_attached(clause)) unwatch(clause);
  arena_[clause + kFlags] |= kCore;
  if (is_attached(clause)) watch(clause);
}

/// Visits the watches of a false literal from `next` on. Outside the core it stops after one assignment.
template <bool kInCore>
Propagator::Ref Propagator::visit(Literal falsified, std::size_t& next) {
  std::vector<Watch>& list = watches(falsified, kInCore);
  const std::int8_t* const values = values_.data();
  Watch* entry = list.data() + next;
  Watch* end = list.data() + list.size();
  Ref conflict = kNoRef;
  while (entry != end) {
    if (values[entry->blocker] > 0) {
      ++entry;
      continue;
    }
    const Ref clause = entry->clause;
    Literal* const own = &arena_[clause + kHeader];
    const Literal other = own[0] ^ own[1] ^ falsified;
    if (values[other] > 0) {
      entry++->blocker = other;
      continue;
    }
    Literal* const stop = own + arena_[clause];
    Literal* free = own + 2;
    while (free != stop && values[*free] < 0) ++free;
    if (free != stop) {
      own[0] = other;
      own[1] = std::exchange(*free, falsified);
      watches(own[1], kInCore).push_back({other, clause});
      *entry = *--end;
      continue;
    }
    ++entry;
    if (values[other] < 0) {
      conflict = clause;
      break;
    }
    assign(other, clause);
    if (!kInCore) break;
  }
  next = static_cast<std::size_t>(entry - list.data());
  list.erase(list.begin() + (end - list.data()), list.end());
  return conflict;
}

Propagator::Ref Propagator::propagate(std::size_t start) {
  std::size_t core_head = start;
  std::size_t other_head = start;
  std::size_t other_watch = 0;
  Ref conflict = kNoRef;
  while (conflict == kNoRef && other_head < trail_.size()) {
    if (core_head < trail_.size()) {
      std::size_t first = 0;
      conflict = visit<true>(negated(trail_[core_head++]), first);
      continue;
    }
    const Literal falsified = negated(trail_[other_head]);
    conflict = visit<false>(falsified, other_watch);
    if (other_watch == watches(falsified, false).size()) {
      ++other_head;
      other_watch = 0;
    }
  }
  return conflict;
}

void Propagator::backtrack(std::size_t size) {
  for (; trail_.size() > size; trail_.pop_back()) values_[trail_.back()] = values_[negated(trail_.back())] = 0;
}

}  // namespace probant::proof
