#include "solver/sat/reduce.hpp"

#include "solver/sat/learner.hpp"

namespace probant::sat {

namespace {

constexpr std::size_t kRemovedPercent = 75;

void lock_reasons(Formula& formula, bool locked) {
  for (const Lit lit : formula.assignment.trail().subspan(formula.assignment.end_of(0))) {
    const Reason& reason = formula.assignment.reason(lit.var());
    if (reason.is(Reason::Kind::Clause)) formula.clauses[reason.data()].locked = locked;
  }
}

/// Sorts the clause to be removed first to the front: by LBD, then size, then age.
std::uint64_t removal_key(const Clause& clause, ClauseRef ref) {
  const std::uint32_t badness = std::uint32_t{clause.lbd} << 24 | std::min(clause.size, (1U << 24) - 1);
  return std::uint64_t{~badness} << 32 | ref;
}

}  // namespace

std::uint64_t reduce(Formula& formula) {
  lock_reasons(formula, true);
  std::vector<std::uint64_t> candidates;
  for (const ClauseRef ref : formula.clauses.all()) {
    Clause& clause = formula.clauses[ref];
    if (!clause.redundant || clause.garbage || clause.size == 2 || clause.lbd <= kCoreLbd) continue;
    if (clause.life != 0) {
      --clause.life;
    } else if (!clause.locked) {
      candidates.push_back(removal_key(clause, ref));
    }
  }
  lock_reasons(formula, false);

  const auto last = candidates.begin() + static_cast<std::ptrdiff_t>(candidates.size() * kRemovedPercent / 100);
  std::nth_element(candidates.begin(), last, candidates.end());
  candidates.erase(last, candidates.end());
  // The order of deletions must not depend on the standard library.
  std::ranges::sort(candidates, {}, [](std::uint64_t key) { return static_cast<ClauseRef>(key); });
  for (const std::uint64_t key : candidates) formula.remove(formula.clauses[static_cast<ClauseRef>(key)]);
  formula.collect();
  return candidates.size();
}

}  // namespace probant::sat
