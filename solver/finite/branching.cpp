// Values that the path touches are tried before the others, and of the others only the first: that is the least number
// heuristic of Jian Zhang (LNH). The rules in xlnh.cpp rely on this order.
#include "solver/finite/branching.hpp"

#include <algorithm>

namespace probant::finite {

Branching::Branching(const Layout& layout, const Agenda& agenda, const Settings& settings, Propagator& facts,
                     Path& path, Counters& counters)
    : layout_(layout), agenda_(agenda), settings_(settings), facts_(facts), path_(path), counters_(counters) {
  if (settings.lookahead) harmless_.resize(layout.cell_count());
}

Branching::Result Branching::open_level() {
  std::size_t cursor = path_.depth() == 0 ? 0 : path_.top().cursor;
  Cell cell = kAbsent;
  while (cell == kAbsent) {
    while (cursor < agenda_.entries.size() && facts_.value(agenda_.entries[cursor].cell) != kNoValue) ++cursor;
    if (cursor == agenda_.entries.size()) return Result::Full;
    collect_candidates(cursor);
    cell = candidates_[0];
    if (settings_.lookahead && !look_ahead(cell)) return Result::Refuted;
  }
  Level& level = path_.open(cell);
  level.cursor = cursor;
  level.mark = facts_.mark();
  list_values(level);
  return Result::Opened;
}

bool Branching::has_decided_in_hidden_table() const {
  if (layout_.cell_count() == layout_.visible_cell_count()) return false;
  for (std::uint32_t level = path_.depth(); level-- > 0;) {
    if (is_hidden(path_[level].cell) && !path_[level].args.empty()) return true;
  }
  return false;
}

/// The cells of a hidden table seldom depend on each other, so going back through them tries all their combinations
/// and mends nothing. A cell that has failed therefore goes first, which soon shows the decision that is to blame: this
/// is reasoning from the last conflicts (Lecoutre, Sais, Tabary and Vidal).
void Branching::note_dead_end(Cell cell) {
  constexpr std::size_t kMaxDeadEnds = 32;
  if (!has_decided_in_hidden_table()) return;
  std::erase(dead_ends_, cell);
  if (dead_ends_.size() == kMaxDeadEnds) dead_ends_.pop_back();
  dead_ends_.insert(dead_ends_.begin(), cell);
}

/// Of those without a value. When all classes are wanted, the hidden cells must stay last.
Cell Branching::latest_dead_end(Cell next_in_order) const {
  if (settings_.all && !is_hidden(next_in_order)) return kAbsent;
  const auto open = std::ranges::find_if(dead_ends_, [&](Cell cell) { return facts_.value(cell) == kNoValue; });
  return open == dead_ends_.end() ? kAbsent : *open;
}

void Branching::collect_candidates(std::size_t cursor) {
  const Agenda::Entry& first = agenda_.entries[cursor];
  const bool may_lead = agenda_.xlnh && first.stage == 0 && !layout_.args(first.cell).empty();
  if (const Cell cell = may_lead ? next_in_lead_line() : kAbsent; cell != kAbsent) return candidates_.assign(1, cell);
  if (const Cell cell = latest_dead_end(first.cell); cell != kAbsent) return candidates_.assign(1, cell);
  std::uint32_t last_group = first.group;
  for (std::uint32_t sort = 0; agenda_.order == CellOrder::Smallest && first.group > 0 && sort < layout_.sizes().size();
       ++sort) {
    while (!layout_.is_rigid(sort) && last_group < layout_.size(sort) &&
           path_.touches(layout_.element(sort, last_group))) {
      ++last_group;
    }
  }
  std::uint32_t fewest = kAbsent;
  std::size_t next = cursor;
  for (; next < agenda_.entries.size(); ++next) {
    const auto [cell, stage, group] = agenda_.entries[next];
    if (stage != first.stage || group > last_group) break;
    if (facts_.value(cell) != kNoValue || facts_.choices(cell) > fewest) continue;
    if (facts_.choices(cell) < fewest) candidates_.clear();
    fewest = facts_.choices(cell);
    candidates_.push_back(cell);
    if (fewest == 2 && !settings_.lookahead) break;
  }
  facts_.spend((next - cursor) / 2);
}

void Branching::list_values(Level& level) {
  const bool is_rigid = layout_.is_rigid(layout_.signature_of(level.cell).range);
  scratch_.clear();
  facts_.for_choices(level.cell, [&](Value value) {
    if (is_rigid || path_.touches(level.range + value)) {
      level.untried.push_back(value);
    } else if (!settings_.lnh || scratch_.empty()) {
      scratch_.push_back(value);
    }
    return true;
  });
  level.untried.insert(level.untried.end(), scratch_.begin(), scratch_.end());
  if (agenda_.xlnh && line_of(level.cell) != kAbsent) {
    keep_chain_values(level);
    keep_one_value_a_cycle_length(level);
  }
  std::ranges::reverse(level.untried);
}

}  // namespace probant::finite
