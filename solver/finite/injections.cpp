// Where a function is injective, the cells along a line of its table have different values. If there are as many cells
// as values, each value also occurs, so one that fits a single cell goes there. A line is revised a word at a time.
#include <algorithm>

#include "solver/finite/propagator.hpp"

namespace probant::finite {

void Propagator::add_lines(std::uint32_t function, std::uint32_t position) {
  const std::uint32_t count = layout_.size(layout_.theory().functions[function].domain[position]);
  const std::uint32_t stride = layout_.strides(function)[position];
  for (Cell first = layout_.first_cell(function); first < layout_.first_cell(function + 1); ++first) {
    if (layout_.args(first)[position] != 0) continue;
    for (std::uint32_t i = 0; i < count; ++i) {
      std::uint32_t* slots = &lines_of_[(first + i * stride) * lines_per_cell_];
      *std::find(slots, slots + lines_per_cell_, kAbsent) = lines_.size();
    }
    lines_.push_back({first, stride, count, count == layout_.range_size(function)});
  }
}

/// Adds to `available` the number of the word's values that the line can still take or has taken.
bool Propagator::revise(const Line& line, std::uint32_t word, std::uint32_t& available) {
  const Cell end = line.first + line.count * line.stride;
  std::uint64_t taken = 0;
  std::uint64_t once = 0;
  std::uint64_t twice = 0;
  for (Cell cell = line.first; cell < end; cell += line.stride) {
    if (values_[cell] == kNoValue) {
      twice |= once & sets_[cell * words_ + word];
      once |= sets_[cell * words_ + word];
    } else if (values_[cell] / 64 == word) {
      const std::uint64_t bit = std::uint64_t{1} << (values_[cell] % 64);
      if ((taken & bit) != 0) return false;
      taken |= bit;
    }
  }
  available += std::popcount(taken | once);
  const std::uint64_t singles = line.onto ? once & ~twice & ~taken : 0;
  if ((once & taken) == 0 && singles == 0) return true;
  for (Cell cell = line.first; cell < end; cell += line.stride) {
    if (values_[cell] != kNoValue) continue;
    const std::uint64_t forced = sets_[cell * words_ + word] & singles;
    if (forced != 0 ? !assign(cell, 64 * word + std::countr_zero(forced)) : !remove_all(cell, word, taken))
      return false;
  }
  return true;
}

bool Propagator::revise(const Line& line) {
  std::uint32_t available = 0;
  for (std::uint32_t word = 0; word < words_; ++word) {
    if (!revise(line, word, available)) return false;
  }
  return available >= line.count && spend(line.count * words_);
}

}  // namespace probant::finite
