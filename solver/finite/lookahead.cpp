// Value elimination by look-ahead (VESEM; Audemard's thesis, section 5.1.2).
//
// Each value of the candidate cells is tried, and removed if propagation refutes it. A value that followed from a
// successful trial needs none of its own. The cell with the fewest values left is chosen, and among those the one
// whose trials assigned most.
#include <algorithm>

#include "solver/finite/branching.hpp"

namespace probant::finite {

/// Returns false if the node is refuted.
bool Branching::probe(Cell cell, std::uint64_t& weight) {
  scratch_.clear();
  facts_.for_choices(cell, [&](Value value) {
    scratch_.push_back(value);
    return true;
  });
  for (const Value value : scratch_) {
    if (facts_.value(cell) != kNoValue) break;
    if (!facts_.is_possible(cell, value) || harmless_[cell] == std::pair(round_, value)) continue;
    const Propagator::Mark mark = facts_.mark();
    const bool consistent = facts_.decide(cell, value);
    if (consistent) {
      for (const Cell implied : facts_.assigned_since(mark)) {
        if (implied != cell) harmless_[implied] = {round_, facts_.value(implied)};
      }
      weight += facts_.assigned_since(mark).size();
    }
    facts_.undo(mark);
    if (consistent) continue;
    ++counters_[Count::Probed];
    if (facts_.is_stopped() || !facts_.exclude(cell, value)) return false;
  }
  return true;
}

/// Returns false if the node is refuted. `best` becomes none if a candidate has got its value.
bool Branching::look_ahead(Cell& best) {
  constexpr std::size_t kMaxCandidates = 8;
  candidates_.resize(std::min(candidates_.size(), kMaxCandidates));
  ++round_;
  std::uint64_t greatest = 0;
  for (const Cell cell : candidates_) {
    std::uint64_t weight = 0;
    if (!probe(cell, weight)) {
      note_dead_end(cell);
      return false;
    }
    if (facts_.value(cell) != kNoValue || facts_.value(best) != kNoValue) {
      best = kAbsent;
      break;
    }
    if (std::pair(facts_.choices(cell), greatest) >= std::pair(facts_.choices(best), weight)) continue;
    best = cell;
    greatest = weight;
  }
  return true;
}

}  // namespace probant::finite
