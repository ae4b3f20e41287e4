// The sparse tableau of the simplex method, with an assignment that satisfies it.
//
// A row is d·x = Σ aᵢ·yᵢ in coprime integers, with d > 0, x basic and each yᵢ not. So a pivot costs one gcd a row, and
// none where d is 1. A row holds the value of its right side, not that of x: the yᵢ sit at bounds, which are mostly
// integers, so updating values takes no gcd either.
//
// A row may sleep. It is then in no column and pivots pass it by, so it stays a true equation but comes to mention
// basic variables. Waking substitutes their rows. Those that sleep fell asleep later, so waking never meets a cycle.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/theories/arithmetic/constraints.hpp"
#include "solver/theories/arithmetic/simplex/integer.hpp"

namespace probant::arithmetic {

using RowId = std::uint32_t;
inline constexpr RowId kNoRow = UINT32_MAX;

class Tableau {
 public:
  struct Entry {
    Integer coefficient;
    Variable variable;
    std::uint32_t cell;  // its place in the variable's column
  };

  struct Cell {
    RowId row;
    std::uint32_t entry;
  };

  struct Row {
    std::vector<Entry> entries;
    Integer scale;        // d
    DeltaRational total;  // of the right side
    Variable basic = kNoVariable;
    std::uint32_t bed = kAwake;  // its place among the sleepers

    [[nodiscard]] bool asleep() const { return bed != kAwake; }
  };

  /// New variables are not basic, and have the value 0.
  void grow(std::uint32_t variables);
  /// Adds the row `variable` = `sum`, for a variable that is in no row.
  void define(Variable variable, const Sum& sum);
  void remove_row(RowId id);
  /// Forgets the variables from this number on, which are in no row.
  void truncate(std::uint32_t variables);

  [[nodiscard]] RowId row_of(Variable variable) const { return row_of_[variable]; }
  [[nodiscard]] bool is_basic(Variable variable) const { return row_of_[variable] != kNoRow; }
  [[nodiscard]] const Row& row(RowId id) const { return rows_[id]; }
  [[nodiscard]] const std::vector<Cell>& column(Variable variable) const { return columns_[variable]; }
  [[nodiscard]] const Integer& coefficient(Cell cell) const { return rows_[cell.row].entries[cell.entry].coefficient; }
  [[nodiscard]] const DeltaRational& nonbasic_value(Variable variable) const { return values_[variable]; }
  /// Of a variable whose row, if it has one, is awake.
  [[nodiscard]] DeltaRational value(Variable variable) const;
  /// Entries visited so far, as a measure of effort.
  [[nodiscard]] std::uint64_t work() const { return work_; }

  /// Moves a variable that is not basic.
  void set_value(Variable variable, const DeltaRational& value);
  /// Makes the cell's variable basic in the cell's row. The variable that leaves the basis takes `value`.
  void pivot(Cell cell, const DeltaRational& value);

  void sleep(RowId id);
  void wake(RowId id);
  [[nodiscard]] const std::vector<RowId>& sleepers() const { return sleepers_; }

  /// Null, or what is wrong (invariants.cpp).
  [[nodiscard]] const char* broken_invariant() const;

 private:
  static constexpr std::uint32_t kAwake = UINT32_MAX;
  static constexpr std::uint32_t kNowhere = UINT32_MAX;

  [[nodiscard]] const char* broken_row(RowId id) const;
  void append(RowId id, Variable variable, Integer coefficient);
  void leave_column(const Entry& entry);
  void remove_entry(Row& row, std::uint32_t position);
  void put_to_bed(RowId id);
  void get_up(Row& row);
  void substitute_basics(RowId id);
  void accumulate(Variable variable, const Integer& left, const Integer& right);

  void solve_for(Cell cell, const DeltaRational& value);
  void eliminate(Cell cell, const Row& source, const DeltaRational& old_value);
  void add_multiple(RowId id, const Integer& factor, const Row& source);
  bool combine_in_words(RowId id, const Integer& own_factor, const Integer& factor, const Row& source);
  static Integer reduce(Row& row);

  std::vector<Row> rows_;
  std::vector<RowId> free_rows_;
  std::vector<RowId> sleepers_;
  std::vector<RowId> row_of_;
  std::vector<std::vector<Cell>> columns_;
  std::vector<DeltaRational> values_;  // of the variables that are not basic
  std::uint64_t work_ = 0;

  // Scratch space.
  std::vector<std::uint32_t> place_;  // of each variable in the row being added or built, else `kNowhere`
  std::vector<std::uint8_t> matched_;
  std::vector<Entry> built_;
  std::vector<Wide> wide_;
  std::vector<RowId> stack_;
};

}  // namespace probant::arithmetic
