// Unit propagation, where most of the solver's time goes.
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
    const Watch* from = list.begin();
    const Watch* const end = list.end();
    Watch* to = list.begin();
    work += 1 + list.size() / kWatchesPerLine;

    while (from != end) {
      const Watch watch = *to++ = *from++;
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
        to[-1].blocker = other;
      } else if (Lit* const place = find_replacement(clause, values)) {
        const Lit replacement = *place;
        *place = falsified;
        clause[0] = other;
        clause[1] = replacement;
        lists[replacement.code()].push_back(Watch(other, ref, false));
        --to;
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
    while (from != end) *to++ = *from++;
    list.cut_at(to);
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
