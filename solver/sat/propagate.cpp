// Unit propagation, where most of the solver's time goes.
//
// Whether a blocker is true cannot be predicted, so a first pass over a list picks the watches to visit without a
// branch. The second pass can then fetch clauses ahead. Watches that move away are replaced by the last of the list.
#include "solver/sat/formula.hpp"

namespace probant::sat {

namespace {

constexpr std::uint32_t kWatchesPerLine = 8;

/// An unwatched literal that is not false, or null. The search goes round from where the last one ended.
inline Lit* find_replacement(Clause& clause, const Value* values) {
  Lit* const literals = clause.begin();
  Lit* const middle = literals + clause.searched;
  Lit* const end = literals + clause.size;
  Lit* lit = middle;
  while (lit != end && values[lit->code()] == Value::False) ++lit;
  if (lit == end) {
    lit = literals + 2;
    while (lit != middle && values[lit->code()] == Value::False) ++lit;
    if (lit == middle) return nullptr;
  }
  clause.searched = static_cast<std::uint16_t>(std::min<std::ptrdiff_t>(lit - literals, UINT16_MAX));
  return lit;
}

/// Lists the places of the watches whose blocker is not true, and returns their number.
inline std::uint32_t select_visits(const Watches& list, const Value* values, std::uint32_t* visits) {
  std::uint32_t wanted = 0;
  for (std::uint32_t index = 0, count = list.size(); index < count; ++index) {
    visits[wanted] = index;
    wanted += values[list[index].blocker.code()] != Value::True ? 1 : 0;
  }
  return wanted;
}

}  // namespace

template <bool Ignoring>
ClauseRef Formula::propagate_trail(ClauseRef ignored) {
  const Value* const values = assignment.values();
  const Lit* const trail = assignment.trail().data();
  Watches* const lists = watches_.data();
  ClauseRef conflict = kNoRef;
  std::uint32_t next = propagated_;
  std::uint64_t work = 0;
  const auto assign = [&](Lit lit, Reason reason) {
    assignment.assign(lit, reason);
    __builtin_prefetch(lists[(~lit).code()].begin());
  };

  while (conflict == kNoRef && next < assignment.size()) {
    const Lit falsified = ~trail[next++];
    Watches& list = lists[falsified.code()];
    Watch* const watched = list.begin();
    const std::uint32_t count = list.size();
    work += 1 + count / kWatchesPerLine;
    if (count > visits_.size()) visits_.resize(2 * std::size_t{count});
    std::uint32_t* const visits = visits_.data();
    const std::uint32_t wanted = select_visits(list, values, visits);
    std::uint32_t moved = 0;
    for (std::uint32_t i = 0; i < wanted; ++i) {
      const std::uint32_t index = visits[i];
      const Watch watch = watched[index];
      __builtin_prefetch(&clauses[watched[visits[std::min(i + 2, wanted - 1)]].ref()]);
      const Value blocker = values[watch.blocker.code()];
      if (blocker == Value::True) continue;
      const ClauseRef ref = watch.ref();
      if (watch.binary()) {
        if (blocker == Value::False) {
          conflict = ref;
          break;
        }
        assign(watch.blocker, Reason(falsified, ref));
        continue;
      }

      ++work;
      Clause& clause = clauses[ref];
      const Lit other = Lit::from_code(clause[0].code() ^ clause[1].code() ^ falsified.code());
      const Value value = values[other.code()];
      if (value == Value::True) {
        watched[index].blocker = other;
      } else if (Lit* const place = find_replacement(clause, values)) {
        const Lit replacement = *place;
        *place = falsified;
        clause[0] = other;
        clause[1] = replacement;
        lists[replacement.code()].push_back(Watch(other, ref, false));
        visits[moved++] = index;
        ++work;
      } else if (Ignoring && ref == ignored) {
        continue;
      } else if (value == Value::False) {
        conflict = ref;
        break;
      } else {
        clause[0] = other;
        clause[1] = falsified;
        assign(other, Reason(Reason::Kind::Clause, ref));
        ++work;
      }
    }
    Watch* end = watched + count;
    while (moved != 0) watched[visits[--moved]] = *--end;
    list.cut_at(end);
  }
  propagations += next - propagated_;
  propagated_ = next;
  ticks += work;
  return conflict;
}

ClauseRef Formula::propagate() {
  const ClauseRef conflict = propagate_trail<false>(kNoRef);
  if (assignment.level() == 0) certify_units();
  return conflict;
}

ClauseRef Formula::propagate_without(ClauseRef ignored) { return propagate_trail<true>(ignored); }

bool Formula::propagate_units() {
  if (refuted_) return false;
  const ClauseRef conflict = propagate();
  if (conflict != kNoRef) refute(clauses[conflict]);
  return !refuted_;
}

}  // namespace probant::sat
