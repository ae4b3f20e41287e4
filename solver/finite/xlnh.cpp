// The extended least number heuristic (XLNH; Audemard's thesis, section 6.3), for lines of any function.
//
// A line is a function with all but its last argument fixed, where that maps a sort into itself. One line is filled
// first, and along its cycles. Each value that is dropped here leads to a node that is dominated in the sense of
// symmetries.hpp, so these rules combine with the tests there, and need no search.
#include <algorithm>

#include "solver/finite/branching.hpp"

namespace probant::finite {

namespace {

/// Whether nothing before the level's value touches it.
bool is_new_value(const Path& path, std::uint32_t level) {
  const Element value = path[level].range + path[level].value;
  return path.occurrences(value)[0] == level &&
         std::ranges::count(path[level].args, value, &Level::Argument::element) == 0;
}

}  // namespace

/// Its first cell, or none.
Cell Branching::line_of(Cell cell) const {
  const Function& function = layout_.signature_of(cell);
  if (function.domain.empty() || function.domain.back() != function.range || layout_.is_rigid(function.range)) {
    return kAbsent;
  }
  return cell - layout_.args(cell).back();
}

/// The line of the first decision that is not on a constant, or before that the first open one of the lead function.
Cell Branching::lead_line() const {
  for (std::uint32_t level = 0; level < path_.depth(); ++level) {
    if (!path_[level].args.empty()) return line_of(path_[level].cell);
  }
  if (agenda_.lead == kAbsent) return kAbsent;
  for (Cell cell = layout_.first_cell(agenda_.lead); cell < layout_.first_cell(agenda_.lead + 1); ++cell) {
    if (facts_.value(cell) == kNoValue) return line_of(cell);
  }
  return kAbsent;
}

Cell Branching::next_in_lead_line() const {
  const Cell line = lead_line();
  if (line == kAbsent || layout_.function_of(line) != agenda_.lead) return kAbsent;
  if (path_.depth() > 0 && line_of(path_.top().cell) == line && facts_.value(line + path_.top().value) == kNoValue) {
    return line + path_.top().value;
  }
  for (Cell cell = line; cell < line + layout_.range_size(agenda_.lead); ++cell) {
    if (facts_.value(cell) == kNoValue) return cell;
  }
  return kAbsent;
}

/// A chain is a run of levels on one line. Its first argument is new, and each later one is the new value of the level
/// before. Returns the start of the chain that ends at this level, or none.
std::uint32_t Branching::chain_start(std::uint32_t level) const {
  const Cell line = line_of(path_[level].cell);
  for (;; --level) {
    const Element argument = path_[level].args.back().element;
    const auto is_argument = [&](const Level& own) {
      return std::ranges::count(own.args, argument, &Level::Argument::element);
    };
    const std::uint32_t first = path_.occurrences(argument)[0];
    if (first == level) return is_argument(path_[level]) == 1 ? level : kAbsent;
    if (first != level - 1 || line_of(path_[first].cell) != line || is_argument(path_[first]) != 0) return kAbsent;
  }
}

/// A chain goes on to a new element, or closes at its start into a cycle that is no shorter than an earlier chain. An
/// older value would have been tried at the chain's first level, and a shorter cycle at an earlier level of a chain.
void Branching::keep_chain_values(Level& level) const {
  const std::uint32_t top = path_.depth() - 1;
  const std::uint32_t start = chain_start(top);
  if (start == kAbsent) return;
  bool may_close = true;
  for (std::uint32_t end = start; may_close && end-- > 0;) {
    if (line_of(path_[end].cell) != line_of(level.cell)) continue;
    const std::uint32_t earlier = chain_start(end);
    const bool goes_on = is_new_value(path_, end);
    may_close = earlier == kAbsent || end - earlier + (goes_on ? 1 : 0) <= top - start;
    end = std::min(end, earlier);
  }
  const Element first = path_[start].args.back().element;
  std::erase_if(level.untried, [&](Value value) {
    return level.range + value == first ? !may_close : start != top && path_.touches(level.range + value);
  });
  if (start == top) keep_ascending_values(level);
}

/// An earlier new argument could have been this one. So a value that was tried for it before its own is dropped, and
/// the trees that hang from the cycles grow breadth first.
void Branching::keep_ascending_values(Level& level) const {
  for (std::uint32_t earlier = 0; earlier + 1 < path_.depth(); ++earlier) {
    if (line_of(path_[earlier].cell) != line_of(level.cell) || chain_start(earlier) != earlier) continue;
    const Value own = is_new_value(path_, earlier) ? kNoValue : path_[earlier].value;
    std::erase_if(level.untried, [&](Value value) {
      return value < own && path_.touches(level.range + value) && path_.occurrences(level.range + value)[0] < earlier;
    });
  }
}

/// Cycles of the lead line that no other decision touches can be rotated, and exchanged if they are equally long.
void Branching::keep_one_value_a_cycle_length(Level& level) {
  const Cell line = lead_line();
  if (line == kAbsent || level.untried.size() < 2) return;
  const std::uint32_t range = layout_.signature_of(line).range;
  if (layout_.element(range, 0) != level.range) return;
  line_uses_.assign(layout_.size(range), 0);
  for (std::uint32_t i = 0; i + 1 < path_.depth(); ++i) {
    if (path_[i].cell - line < line_uses_.size()) line_uses_[path_[i].cell - line] = 2;
  }
  const auto free_cycle_length = [&](Value start) {
    std::size_t foreign_uses = 0;
    Value value = start;
    for (std::uint32_t length = 1; value != kNoValue && length <= line_uses_.size(); ++length) {
      const std::size_t uses = path_.occurrences(level.range + value).size();
      if (uses > 2) break;
      foreign_uses += uses - line_uses_[value];
      value = facts_.value(line + value);
      if (value == start) return foreign_uses == 0 ? length : 0;
    }
    return 0U;
  };
  scratch_.clear();
  std::erase_if(level.untried, [&](Value value) {
    const std::uint32_t length = free_cycle_length(value);
    if (length == 0) return false;
    const bool is_known = std::ranges::find(scratch_, length) != scratch_.end();
    if (!is_known) scratch_.push_back(length);
    return is_known;
  });
}

}  // namespace probant::finite
