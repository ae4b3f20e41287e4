// The invariants of the tableau.
#include "solver/theories/arithmetic/simplex/tableau.hpp"

namespace probant::arithmetic {

const char* Tableau::broken_row(RowId id) const {
  const Row& row = rows_[id];
  if (row_of_[row.basic] != id) return "a basic variable knows its row";
  if (row.scale.to_rational().sign() <= 0) return "the scale of a row is positive";
  if (row.asleep()) return sleepers_[row.bed] == id ? nullptr : "a sleeping row knows its place";
  DeltaRational total;
  for (std::uint32_t position = 0; position < row.entries.size(); ++position) {
    const Entry& entry = row.entries[position];
    if (entry.coefficient.is_zero()) return "no coefficient is zero";
    if (is_basic(entry.variable)) return "a row that is awake mentions no basic variable";
    const std::vector<Cell>& cells = columns_[entry.variable];
    if (entry.cell >= cells.size() || cells[entry.cell].row != id || cells[entry.cell].entry != position) {
      return "an entry and its cell in the column point at each other";
    }
    total.add_product(entry.coefficient.to_rational(), values_[entry.variable]);
  }
  return total == row.total ? nullptr : "the assignment satisfies each row";
}

const char* Tableau::broken_invariant() const {
  std::size_t entries = 0;
  for (RowId id = 0; id < rows_.size(); ++id) {
    if (rows_[id].basic == kNoVariable) continue;
    if (const char* broken = broken_row(id)) return broken;
    if (!rows_[id].asleep()) entries += rows_[id].entries.size();
  }
  std::size_t cells = 0;
  for (const std::vector<Cell>& cells_of_variable : columns_) cells += cells_of_variable.size();
  return cells == entries ? nullptr : "the columns have only the entries of rows that are awake";
}

}  // namespace probant::arithmetic
