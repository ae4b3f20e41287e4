#include "solver/sat/ranking.hpp"

#include <iterator>

namespace probant::sat {

namespace {

/// A variable costs this many steps of the cursor each time that it leaves the heap or is sorted.
constexpr std::size_t kHeapCost = 32;
/// And this many in the list, for each merge.
constexpr std::size_t kListCost = 4;

}  // namespace

void Ranking::add_var() {
  heap_.add_var();
  places_.push_back(kUnranked);
  work_ += 2 * kHeapCost;
}

void Ranking::truncate(std::uint32_t count) {
  for (Var var = count; var < places_.size(); ++var) {
    if (places_[var] < kRecent) sorted_[places_[var]] = kNoVar;
  }
  work_ += recent_.size();
  std::erase_if(recent_, [&](Var var) { return var >= count; });
  places_.resize(count);
  heap_.truncate(count);
  merge_if_due();  // searches that decide nothing would let `recent_` grow, and each `pop` read all of it
}

void Ranking::raise(Var var, double amount) {
  heap_.set_score(var, score(var) + amount);
  if (places_[var] == kRecent) return;
  make_recent(var);
  if (formula_.open(var)) heap_.insert(var);
}

Var Ranking::first() {
  merge_if_due();
  for (; !heap_.empty() && !formula_.open(heap_.top()); work_ += kHeapCost) heap_.erase(heap_.top());
  for (; cursor_ < sorted_.size(); ++cursor_, ++work_) {
    const Var var = sorted_[cursor_];
    if (var == kNoVar) continue;
    if (!heap_.empty() && score(heap_.top()) > score(var)) break;
    if (formula_.open(var)) return var;
  }
  return heap_.top();
}

void Ranking::merge_if_due() {
  if (work_ > kListCost * sorted_.size() + kHeapCost * recent_.size()) merge();
}

/// Also drops the variables that backtracking cannot reopen.
void Ranking::merge() {
  const auto leaves = [&](Var var) {
    if (var == kNoVar) return true;
    places_[var] = kUnranked;
    return formula_.assignment.assigned(var) ? formula_.assignment.level(var) == 0 : !formula_.open(var);
  };
  std::erase_if(sorted_, leaves);
  std::erase_if(recent_, leaves);
  const auto before = [&](Var one, Var other) { return score(one) > score(other); };
  std::sort(recent_.begin(), recent_.end(),
            [&](Var one, Var other) { return score(one) != score(other) ? before(one, other) : one < other; });
  merged_.clear();
  std::merge(sorted_.begin(), sorted_.end(), recent_.begin(), recent_.end(), std::back_inserter(merged_), before);
  sorted_.swap(merged_);
  for (std::uint32_t place = 0; place < sorted_.size(); ++place) places_[sorted_[place]] = place;
  recent_.clear();
  heap_.clear();
  cursor_ = 0;
  work_ = 0;
}

}  // namespace probant::sat
