// The partial tables of the cell search, and all that follows from a change to them.
//
// Each cell has a value or none, and a set of the values that are still possible. An assignment leaves the set as it
// was, so undoing it costs nothing. Memory is proportional to the cells times the words of one set.
#pragma once

#include <bit>
#include <cstdint>
#include <functional>
#include <vector>

#include "solver/finite/plans.hpp"

namespace probant::finite {

/// Told of the work since its last call; returns false if the search must stop.
using Pulse = std::function<bool(std::uint64_t work)>;

class Propagator {
 public:
  struct Mark {
    std::uint32_t assignments;
    std::uint32_t removals;
  };

  Propagator(const Layout& layout, const Structure& structure, const Plans& plans, bool injections, Pulse pulse);

  [[nodiscard]] Value value(Cell cell) const { return values_[cell]; }
  [[nodiscard]] const std::vector<Value>& values() const { return values_; }
  /// Of a cell without a value.
  [[nodiscard]] std::uint32_t choices(Cell cell) const { return choices_[cell]; }
  [[nodiscard]] bool is_possible(Cell cell, std::uint32_t value) const {
    return ((sets_[cell * words_ + value / 64] >> (value % 64)) & 1U) != 0;
  }
  /// Calls `visit` on the cell's possible values until it returns false, and returns whether it never did.
  template <typename Visit>
  bool for_choices(Cell cell, Visit visit) const {
    for (std::uint32_t word = 0; word < words_; ++word) {
      for (std::uint64_t bits = sets_[cell * words_ + word]; bits != 0; bits &= bits - 1) {
        if (!visit(static_cast<Value>(64 * word + std::countr_zero(bits)))) return false;
      }
    }
    return true;
  }

  // These return false on a conflict, and also once `is_stopped`. After that, only `undo` may follow.

  /// What the clauses say about empty tables.
  bool start();
  bool decide(Cell cell, Value value) { return assign(cell, value) && propagate(); }
  bool exclude(Cell cell, Value value) { return remove(cell, value) && propagate(); }

  /// Only when nothing is left to propagate.
  [[nodiscard]] Mark mark() const {
    return {static_cast<std::uint32_t>(assigned_.size()), static_cast<std::uint32_t>(removals_.size())};
  }
  void undo(Mark mark);
  [[nodiscard]] std::span<const Cell> assigned_since(Mark mark) const {
    return std::span(assigned_).subspan(mark.assignments);
  }

  /// Counted in steps of plans, which take a few nanoseconds each.
  [[nodiscard]] std::uint64_t work() const { return work_; }
  /// Returns false if the search must stop.
  bool spend(std::uint64_t work) { return (work_ += work) < next_pulse_ || beat(); }
  [[nodiscard]] bool is_stopped() const { return stopped_; }

 private:
  struct Removal {
    Cell cell;
    std::uint32_t word;
    std::uint64_t bits;
  };
  /// The literal that a plan has passed although it is open.
  struct Miss {
    Cell cell = kAbsent;
    Value value = 0;
    std::uint16_t equal = 0;

    bool operator==(const Miss&) const = default;
  };
  /// Cells that must have different values.
  struct Line {
    Cell first;
    std::uint32_t stride;
    std::uint32_t count;
    bool onto;  // each value must occur
    bool queued = false;
  };

  [[nodiscard]] Cell& first_with(std::uint32_t function, std::uint32_t value) {
    return first_with_[list_starts_[function] + value];
  }
  bool beat();
  bool assign(Cell cell, Value value);
  bool remove(Cell cell, Value value) {
    if (values_[cell] != kNoValue) return values_[cell] != value;
    return remove_all(cell, value / 64, std::uint64_t{1} << (value % 64));
  }
  bool remove_all(Cell cell, std::uint32_t word, std::uint64_t bits);
  bool propagate();
  bool run_plans(const Plans::Starts& starts, Cell cell, Value value);
  bool announce_removal(Removal removal);

  // injections.cpp
  void add_lines(std::uint32_t function, std::uint32_t position);
  void queue_lines(Cell cell) {
    for (std::uint32_t i = 0; i < lines_per_cell_; ++i) {
      const std::uint32_t line = lines_of_[cell * lines_per_cell_ + i];
      if (line == kAbsent || lines_[line].queued) continue;
      lines_[line].queued = true;
      queued_lines_.push_back(line);
    }
  }
  bool revise(const Line& line, std::uint32_t word, std::uint32_t& available);
  bool revise(const Line& line);

  // joins.cpp
  bool run(const Step* step, Miss miss);
  bool run_inline(const Step* step, Miss miss);  // a copy in each loop lets the processor predict its branches
  bool run_loop(const Step* step, Cell cell, Miss miss);
  bool run_each_value(const Step* step, Cell cell);
  bool equate(Cell left, Cell right);

  const Layout& layout_;
  const Plans& plans_;
  Pulse pulse_;
  std::uint32_t words_ = 1;

  std::vector<Value> values_;
  std::vector<std::uint64_t> sets_;
  std::vector<Value> choices_;
  // The cells of each function and value, as linked lists with the latest first.
  std::vector<std::uint32_t> list_starts_;
  std::vector<Cell> first_with_;
  std::vector<Cell> next_with_;

  std::vector<Cell> assigned_;
  std::vector<Removal> removals_;
  std::size_t announced_ = 0;         // assignments whose plans have run
  std::size_t announced_losses_ = 0;  // assignments whose other values have been announced as removed
  std::size_t announced_removals_ = 0;
  std::vector<std::uint32_t> registers_;

  std::vector<Line> lines_;
  std::uint32_t lines_per_cell_ = 0;
  std::vector<std::uint32_t> lines_of_;
  std::vector<std::uint32_t> queued_lines_;
  std::size_t revised_ = 0;

  std::uint64_t work_ = 0;
  std::uint64_t reported_work_ = 0;
  std::uint64_t next_pulse_ = 0;
  bool stopped_ = false;
};

}  // namespace probant::finite
