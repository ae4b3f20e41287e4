#include "solver/finite/cell_search.hpp"

#include <algorithm>
#include <utility>

namespace probant::finite {

namespace {

constexpr std::uint64_t kNodeWork = 30;
// The test for dominance runs at a depth while it has cost less than it saved there, and an allowance. The work of
// subtrees is counted without such tests, or each would justify a dearer one above it.
constexpr std::uint64_t kFirstAllowance = 20000;
constexpr std::uint64_t kSubtreeWorkPerAllowance = 32;
constexpr std::uint64_t kMinTestSteps = 500;
constexpr std::uint64_t kMaxTestSteps = 1000000;

}  // namespace

CellSearch::CellSearch(const Tree& tree, const Agenda& agenda, Pulse pulse, Counters& counters)
    : tree_(tree),
      counters_(counters),
      facts_(tree.layout, tree.structure, tree.plans, tree.settings.injections, std::move(pulse)),
      path_(tree.layout),
      branching_(tree.layout, agenda, tree.settings, facts_, path_, counters),
      symmetries_(tree.layout, facts_, path_),
      is_satisfiable_(facts_.start()),
      root_(facts_.mark()) {}

/// Propagation may find more here than it did for the giver, but never anything false.
void CellSearch::enter(const Branch& branch) {
  if (!is_satisfiable_) return;
  facts_.undo(root_);
  at_new_node_ = branch.empty();
  for (const Decision& decision : branch) {
    Level& level = path_.open(decision.cell);
    level.cursor = 0;
    level.mark = facts_.mark();
    level.untried = decision.untried;
    level.survivors = decision.survivors;
    level.explored = decision.explored;
    path_.set_value(decision.value);
    if (decision.value != kNoValue && !facts_.decide(decision.cell, decision.value)) return;
  }
}

Branch CellSearch::split() {
  std::uint32_t depth = 0;
  while (depth < path_.depth() && path_[depth].untried.empty()) ++depth;
  if (depth == path_.depth() || !path_[depth].is_entered || is_hidden_phase(path_[depth])) return {};
  Branch branch;
  for (std::uint32_t level = 0; level <= depth; ++level) branch.push_back(static_cast<const Decision&>(path_[level]));
  path_[depth].untried.clear();
  branch.back().explored.push_back(std::exchange(branch.back().value, kNoValue));
  ++counters_[Count::Shared];
  return branch;
}

Progress CellSearch::run(std::uint64_t work) {
  for (const std::uint64_t end = facts_.work() + work; facts_.spend(kNodeWork);) {
    if (facts_.work() > end) return Progress::Paused;
    if (std::exchange(at_new_node_, false) && branching_.open_level() == Branching::Result::Full) {
      for (std::uint32_t level = path_.depth(); level-- > 0 && is_hidden_phase(path_[level]);)
        path_[level].untried.clear();
      ++counters_[Count::Leaves];
      return Progress::Model;
    }
    if (path_.depth() == 0) return facts_.is_stopped() ? Progress::Stopped : Progress::Exhausted;
    Level& level = path_.top();
    leave_value(level);
    if (level.untried.empty()) {
      path_.close();
      if (level.survivors.empty()) branching_.note_dead_end(level.cell);
    } else {
      at_new_node_ = level.is_entered = try_next_value(level);
      level.entered = facts_.work() - test_work_;
    }
  }
  return Progress::Stopped;
}

CellSearch::Account& CellSearch::account() {
  if (accounts_.size() < path_.depth()) accounts_.resize(path_.depth());
  return accounts_[path_.depth() - 1];
}

void CellSearch::leave_value(Level& level) {
  if (std::exchange(level.is_entered, false)) {
    level.explored.push_back(level.value);
    ++account().subtrees;
    account().subtree_work += facts_.work() - test_work_ - level.entered;
  }
  facts_.undo(level.mark);
  path_.set_value(kNoValue);
}

bool CellSearch::try_next_value(Level& level) {
  const Value value = level.untried.back();
  level.untried.pop_back();
  if (tree_.settings.dsym && is_symmetric(level, value)) return false;
  ++counters_[Count::Nodes];
  if (!facts_.decide(level.cell, value)) return false;
  path_.set_value(value);
  level.survivors.push_back(value);
  return !tree_.settings.dominance || !is_dominated();
}

bool CellSearch::is_symmetric(const Level& level, Value value) {
  for (const Value earlier : level.survivors) {
    const bool found = symmetries_.are_interchangeable(earlier, value);
    facts_.spend(symmetries_.steps());
    if (!found) continue;
    ++counters_[Count::Symmetric];
    return true;
  }
  return false;
}

bool CellSearch::is_dominated() {
  Account& own = account();
  const std::uint64_t average = own.subtree_work / std::max<std::uint64_t>(1, own.subtrees);
  if (own.spent > own.cuts * average + own.subtree_work / kSubtreeWorkPerAllowance + kFirstAllowance) return false;
  const bool found = symmetries_.is_dominated(std::clamp(average, kMinTestSteps, kMaxTestSteps));
  facts_.spend(symmetries_.steps());
  own.spent += symmetries_.steps();
  test_work_ += symmetries_.steps();
  own.cuts += found ? 1 : 0;
  counters_[Count::Dominated] += found ? 1 : 0;
  return found;
}

}  // namespace probant::finite
