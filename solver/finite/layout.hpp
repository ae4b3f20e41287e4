// Numbers the cells and elements of a theory at given sizes. A cell is a function at one tuple of elements.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/base/watch.hpp"
#include "solver/finite/theory.hpp"

namespace probant::finite {

using Cell = std::uint32_t;
/// Numbered through all sorts.
using Element = std::uint32_t;

class Layout {
 public:
  /// Whether the tables are small enough to be held.
  static bool fits(const Theory& theory, const Sizes& sizes);

  /// The sizes must fit.
  Layout(const Theory& theory, Sizes sizes, Watch watch = {});

  [[nodiscard]] const Theory& theory() const { return theory_; }
  [[nodiscard]] const Sizes& sizes() const { return sizes_; }
  [[nodiscard]] std::uint32_t size(std::uint32_t sort) const { return sizes_[sort]; }
  [[nodiscard]] bool is_rigid(std::uint32_t sort) const { return theory_.sorts[sort].is_rigid(); }
  [[nodiscard]] std::uint32_t element_count() const { return first_elements_.back(); }
  [[nodiscard]] Element element(std::uint32_t sort, Value value) const { return first_elements_[sort] + value; }

  [[nodiscard]] std::uint32_t cell_count() const { return first_cells_.back(); }
  [[nodiscard]] std::uint32_t visible_cell_count() const { return first_cells_[theory_.visible]; }
  /// A function's cells end at the first of the next.
  [[nodiscard]] Cell first_cell(std::uint32_t function) const { return first_cells_[function]; }
  [[nodiscard]] std::uint32_t table_size(std::uint32_t function) const {
    return first_cells_[function + 1] - first_cells_[function];
  }
  /// The distance between cells that differ by one in each argument.
  [[nodiscard]] std::span<const std::uint32_t> strides(std::uint32_t function) const { return strides_[function]; }
  [[nodiscard]] std::uint32_t range_size(std::uint32_t function) const {
    return sizes_[theory_.functions[function].range];
  }

  [[nodiscard]] std::uint32_t function_of(Cell cell) const { return cells_[cell].function; }
  [[nodiscard]] const Function& signature_of(Cell cell) const { return theory_.functions[function_of(cell)]; }
  [[nodiscard]] std::span<const Value> args(Cell cell) const {
    return {args_.data() + cells_[cell].first_arg, args_.data() + cells_[cell + 1].first_arg};
  }

 private:
  struct Entry {
    std::uint32_t function;
    std::uint32_t first_arg;
  };

  const Theory& theory_;
  Sizes sizes_;
  std::vector<Element> first_elements_;
  std::vector<Cell> first_cells_;
  std::vector<std::vector<std::uint32_t>> strides_;
  std::vector<Entry> cells_;  // and one more, where the arguments end
  std::vector<Value> args_;
};

}  // namespace probant::finite
