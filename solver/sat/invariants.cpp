// The invariants of the trail and of the watches.
#include <algorithm>
#include <utility>
#include <vector>

#include "solver/sat/formula.hpp"

namespace probant::sat {

const char* Formula::broken_invariant() const {
  const char* broken = broken_trail();
  return broken != nullptr ? broken : broken_watches();
}

const char* Formula::broken_trail() const {
  std::uint32_t assigned = 0;
  for (Var var = 0; var < var_count(); ++var) assigned += assignment.assigned(var) ? 1 : 0;
  if (assigned != assignment.size()) return "exactly the assigned variables are on the trail";
  std::uint32_t level = 0;
  for (std::uint32_t position = 0; position < assignment.size(); ++position) {
    const Lit lit = assignment.trail()[position];
    const Assignment::Entry& entry = assignment.entry(lit.var());
    while (position >= assignment.end_of(level)) ++level;
    if (!assignment.is_true(lit) || !assignment.is_false(~lit)) return "a literal on the trail is true";
    if (entry.position != position || entry.level != level) return "a variable knows its level and place on the trail";
    if (flags_[lit.var()].eliminated) return "an eliminated variable is never assigned";
    if (!entry.reason.in_arena()) continue;
    const Clause& reason = clauses[entry.reason.data()];
    const auto is_earlier_false = [&](Lit other) {
      return assignment.is_false(other) && assignment.entry(other.var()).position < position;
    };
    if (std::ranges::count(reason, lit) != 1 || std::ranges::count_if(reason, is_earlier_false) + 1 != reason.size) {
      return "the other literals of a reason are false, and earlier on the trail";
    }
  }
  return nullptr;
}

const char* Formula::broken_watches() const {
  std::vector<std::pair<ClauseRef, std::uint32_t>> found;
  for (std::uint32_t code = 0; code < watches_.size(); ++code) {
    for (const Watch watch : watches_[code]) {
      const Clause& clause = clauses[watch.ref()];
      if (clause.garbage) continue;
      if (watch.binary() != (clause.size == 2)) return "a watch knows whether its clause is binary";
      if (std::ranges::count(clause, watch.blocker) != 1) return "a blocker is a literal of its clause";
      found.emplace_back(watch.ref(), code);
    }
  }
  std::vector<std::pair<ClauseRef, std::uint32_t>> wanted;
  for (const ClauseRef ref : clauses.all()) {
    const Clause& clause = clauses[ref];
    if (clause.garbage) continue;
    wanted.emplace_back(ref, clause[0].code());
    wanted.emplace_back(ref, clause[1].code());
    if (std::ranges::any_of(clause, [&](Lit lit) { return flags_[lit.var()].eliminated; })) {
      return "an eliminated variable is in no clause";
    }
    if (assignment.is_false(clause[0]) && assignment.is_false(clause[1]) &&
        std::ranges::none_of(clause, [&](Lit lit) { return assignment.is_true(lit); })) {
      return "both watched literals are false only in a clause that is true";
    }
  }
  std::ranges::sort(found);
  std::ranges::sort(wanted);
  return found == wanted ? nullptr : "a clause is watched by its first two literals, once each";
}

}  // namespace probant::sat
