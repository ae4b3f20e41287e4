#include "solver/finite/propagator.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace probant::finite {

Propagator::Propagator(const Layout& layout, const Structure& structure, const Plans& plans, bool injections,
                       Pulse pulse)
    : layout_(layout),
      plans_(plans),
      pulse_(std::move(pulse)),
      values_(layout.cell_count(), kNoValue),
      choices_(layout.cell_count()),
      next_with_(layout.cell_count()),
      registers_(plans.register_count) {
  std::iota(registers_.begin(), registers_.begin() + plans.event_register, 0);
  const std::size_t functions = structure.traits.size();
  for (std::uint32_t function = 0; function < functions; ++function) {
    words_ = std::max(words_, (layout.range_size(function) + 63) / 64);
    list_starts_.push_back(first_with_.size());
    first_with_.resize(first_with_.size() + layout.range_size(function), kAbsent);
    if (!injections) continue;
    lines_per_cell_ = std::max<std::uint32_t>(lines_per_cell_, structure.traits[function].injective.size());
  }
  sets_.resize(std::size_t{words_} * layout.cell_count());
  for (Cell cell = 0; cell < layout.cell_count(); ++cell) {
    const std::uint32_t size = choices_[cell] = layout.range_size(layout.function_of(cell));
    std::fill_n(&sets_[cell * words_], size / 64, UINT64_MAX);
    if (size % 64 != 0) sets_[cell * words_ + size / 64] = (std::uint64_t{1} << (size % 64)) - 1;
  }
  lines_of_.assign(std::size_t{lines_per_cell_} * layout.cell_count(), kAbsent);
  for (std::uint32_t function = 0; injections && function < functions; ++function) {
    for (const std::uint32_t position : structure.traits[function].injective) add_lines(function, position);
  }
}

bool Propagator::beat() {
  constexpr std::uint64_t kWorkBetweenPulses = 1 << 14;
  stopped_ = stopped_ || !pulse_(work_ - std::exchange(reported_work_, work_));
  next_pulse_ = stopped_ ? 0 : work_ + kWorkBetweenPulses;
  return !stopped_;
}

bool Propagator::start() {
  for (Cell cell = 0; cell < layout_.cell_count(); ++cell) {
    queue_lines(cell);
    if (choices_[cell] == 1) assign(cell, 0);
  }
  return std::ranges::all_of(plans_.at_start, [&](std::uint32_t first) { return run(&plans_.steps[first], {}); }) &&
         propagate();
}

bool Propagator::assign(Cell cell, Value value) {
  if (values_[cell] != kNoValue) return values_[cell] == value;
  if (!is_possible(cell, value)) return false;
  values_[cell] = value;
  next_with_[cell] = std::exchange(first_with(layout_.function_of(cell), value), cell);
  assigned_.push_back(cell);
  queue_lines(cell);
  return true;
}

/// From a cell without a value.
bool Propagator::remove_all(Cell cell, std::uint32_t word, std::uint64_t bits) {
  bits &= sets_[cell * words_ + word];
  if (bits == 0) return true;
  sets_[cell * words_ + word] ^= bits;
  removals_.push_back({cell, word, bits});
  choices_[cell] -= std::popcount(bits);
  queue_lines(cell);
  if (choices_[cell] != 1) return choices_[cell] != 0;
  return for_choices(cell, [&](Value last) { return assign(cell, last); });
}

void Propagator::undo(Mark mark) {
  for (; assigned_.size() > mark.assignments; assigned_.pop_back()) {
    const Cell cell = assigned_.back();
    first_with(layout_.function_of(cell), std::exchange(values_[cell], kNoValue)) = next_with_[cell];
  }
  for (; removals_.size() > mark.removals; removals_.pop_back()) {
    const Removal& removal = removals_.back();
    sets_[removal.cell * words_ + removal.word] |= removal.bits;
    choices_[removal.cell] += std::popcount(removal.bits);
  }
  announced_ = announced_losses_ = mark.assignments;
  announced_removals_ = mark.removals;
  for (const std::uint32_t line : queued_lines_) lines_[line].queued = false;
  queued_lines_.clear();
  revised_ = 0;
}

bool Propagator::run_plans(const Plans::Starts& starts, Cell cell, Value value) {
  if (starts.empty()) return true;
  std::uint32_t* target = &registers_[plans_.event_register];
  *target = value;
  for (const Value arg : layout_.args(cell)) *++target = arg;
  for (const std::uint32_t first : starts) {
    if (!run(&plans_.steps[first], {})) return false;
  }
  return spend(2 * starts.size());
}

bool Propagator::announce_removal(Removal removal) {
  const Plans::Starts& starts = plans_.on_removal[layout_.function_of(removal.cell)];
  for (std::uint64_t bits = starts.empty() ? 0 : removal.bits; bits != 0; bits &= bits - 1) {
    if (!run_plans(starts, removal.cell, 64 * removal.word + std::countr_zero(bits))) return false;
  }
  return true;
}

/// Assignments go first: they find most conflicts, and each one spares the work of removing values from its cell.
bool Propagator::propagate() {
  for (bool consistent = true; consistent;) {
    if (announced_ < assigned_.size()) {
      const Cell cell = assigned_[announced_++];
      consistent = run_plans(plans_.on_assignment[layout_.function_of(cell)], cell, values_[cell]);
    } else if (announced_losses_ < assigned_.size()) {
      const Cell cell = assigned_[announced_losses_++];
      const Plans::Starts& starts = plans_.on_removal[layout_.function_of(cell)];
      consistent = starts.empty() || for_choices(cell, [&](Value lost) {
                     return lost == values_[cell] || run_plans(starts, cell, lost);
                   });
    } else if (revised_ < queued_lines_.size()) {
      Line& line = lines_[queued_lines_[revised_++]];
      line.queued = false;
      consistent = revise(line);
    } else if (announced_removals_ < removals_.size()) {
      consistent = announce_removal(removals_[announced_removals_++]);
    } else {
      queued_lines_.clear();
      revised_ = 0;
      return true;
    }
  }
  return false;
}

}  // namespace probant::finite
