// The decisions from the root of the cell search to the current node, and the elements that they touch.
//
// Only decisions count. What propagation adds follows from them, so elements that no decision touches are
// interchangeable, whatever else is known about them.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/finite/propagator.hpp"

namespace probant::finite {

struct Decision {
  Cell cell = kAbsent;
  Value value = kNoValue;
  std::vector<Value> untried;    // the next is last
  std::vector<Value> survivors;  // earlier values that propagation did not refute
  std::vector<Value> explored;   // those of them that were not dominated either
};

struct Level : Decision {
  struct Argument {
    Element element;
    std::uint32_t stride;
  };

  Cell table = 0;     // the first cell of the function
  Element range = 0;  // the first element of its sort
  std::vector<Argument> args;
  Propagator::Mark mark{};
  std::size_t cursor = 0;     // in the order of cells: all before it have values
  bool is_entered = false;    // the search is below the value
  std::uint64_t entered = 0;  // the work done by then
};

class Path {
 public:
  explicit Path(const Layout& layout) : layout_(layout), occurrences_(layout.element_count()) {}

  [[nodiscard]] std::uint32_t depth() const { return depth_; }
  [[nodiscard]] const Level& operator[](std::uint32_t level) const { return levels_[level]; }
  Level& operator[](std::uint32_t level) { return levels_[level]; }
  [[nodiscard]] const Level& top() const { return levels_[depth_ - 1]; }
  Level& top() { return levels_[depth_ - 1]; }
  /// The levels that have the element as an argument or value, in order and with repeats.
  [[nodiscard]] const std::vector<std::uint32_t>& occurrences(Element element) const { return occurrences_[element]; }
  [[nodiscard]] bool touches(Element element) const { return !occurrences_[element].empty(); }

  /// Adds a level without a value. Levels are reused, so that the search does not allocate.
  Level& open(Cell cell) {
    if (depth_ == levels_.size()) levels_.emplace_back();
    Level& level = levels_[depth_];
    const std::uint32_t function = layout_.function_of(cell);
    const Function& signature = layout_.signature_of(cell);
    level.cell = cell;
    level.table = layout_.first_cell(function);
    level.range = layout_.element(signature.range, 0);
    level.is_entered = false;
    for (std::vector<Value>* values : {&level.untried, &level.survivors, &level.explored}) values->clear();
    level.args.clear();
    for (std::size_t i = 0; i < signature.domain.size(); ++i) {
      level.args.push_back({layout_.element(signature.domain[i], layout_.args(cell)[i]), layout_.strides(function)[i]});
      occurrences_[level.args.back().element].push_back(depth_);
    }
    ++depth_;
    return level;
  }

  /// Of the top level; it may be `kNoValue`.
  void set_value(Value value) {
    Level& level = top();
    if (level.value != kNoValue) occurrences_[level.range + level.value].pop_back();
    level.value = value;
    if (value != kNoValue) occurrences_[level.range + value].push_back(depth_ - 1);
  }

  void close() {
    set_value(kNoValue);
    for (const Level::Argument& arg : top().args) occurrences_[arg.element].pop_back();
    --depth_;
  }

 private:
  const Layout& layout_;
  std::vector<Level> levels_;
  std::uint32_t depth_ = 0;
  std::vector<std::vector<std::uint32_t>> occurrences_;
};

}  // namespace probant::finite
