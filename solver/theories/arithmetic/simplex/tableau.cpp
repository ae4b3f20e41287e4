#include "solver/theories/arithmetic/simplex/tableau.hpp"

#include <algorithm>
#include <cassert>

namespace probant::arithmetic {

namespace {

bool fits_word(Wide value) { return value == static_cast<std::int64_t>(value); }

}  // namespace

void Tableau::grow(std::uint32_t variables) {
  if (variables > row_of_.size()) truncate(variables);
}

void Tableau::truncate(std::uint32_t variables) {
  row_of_.resize(variables, kNoRow);
  columns_.resize(variables);
  values_.resize(variables);
  place_.resize(variables, kNowhere);
}

void Tableau::define(Variable variable, const Sum& sum) {
  assert(!is_basic(variable) && columns_[variable].empty());
  if (free_rows_.empty()) {
    free_rows_.push_back(static_cast<RowId>(rows_.size()));
    rows_.emplace_back();
  }
  const RowId id = free_rows_.back();
  free_rows_.pop_back();
  Row& row = rows_[id];
  row.basic = variable;
  row.scale = 1;
  row.entries.reserve(sum.size());
  for (const Summand& part : sum) row.entries.push_back({Integer(part.coefficient), part.variable, 0});
  row_of_[variable] = id;
  put_to_bed(id);
  wake(id);
}

void Tableau::remove_row(RowId id) {
  Row& row = rows_[id];
  if (!row.asleep()) sleep(id);
  get_up(row);
  row.entries.clear();
  row_of_[row.basic] = kNoRow;
  row.basic = kNoVariable;
  free_rows_.push_back(id);
}

DeltaRational Tableau::value(Variable variable) const {
  if (!is_basic(variable)) return values_[variable];
  const Row& row = rows_[row_of_[variable]];
  assert(!row.asleep());
  return row.scale.is_one() ? row.total : row.total / row.scale.to_rational();
}

void Tableau::set_value(Variable variable, const DeltaRational& value) {
  assert(!is_basic(variable));
  const DeltaRational change = value - values_[variable];
  for (const Cell cell : columns_[variable]) rows_[cell.row].total.add_product(coefficient(cell).to_rational(), change);
  values_[variable] = value;
  work_ += columns_[variable].size();
}

// Entries and cells.

inline void Tableau::append(RowId id, Variable variable, Integer coefficient) {
  std::vector<Entry>& entries = rows_[id].entries;
  std::vector<Cell>& column = columns_[variable];
  const auto position = static_cast<std::uint32_t>(entries.size());
  // Filled in place: a temporary would be stored in parts and loaded whole, which stalls the processor.
  Entry& entry = entries.emplace_back();
  entry.coefficient = std::move(coefficient);
  entry.variable = variable;
  entry.cell = static_cast<std::uint32_t>(column.size());
  column.emplace_back() = {id, position};
}

inline void Tableau::leave_column(const Entry& entry) {
  std::vector<Cell>& column = columns_[entry.variable];
  const Cell last = column.back();
  column[entry.cell] = last;
  rows_[last.row].entries[last.entry].cell = entry.cell;
  column.pop_back();
}

inline void Tableau::remove_entry(Row& row, std::uint32_t position) {
  Entry& entry = row.entries[position];
  leave_column(entry);
  if (position + 1 != row.entries.size()) {
    entry = std::move(row.entries.back());
    columns_[entry.variable][entry.cell].entry = position;
  }
  row.entries.pop_back();
}

// Sleeping.

void Tableau::put_to_bed(RowId id) {
  rows_[id].bed = static_cast<std::uint32_t>(sleepers_.size());
  sleepers_.push_back(id);
}

void Tableau::get_up(Row& row) {
  sleepers_[row.bed] = sleepers_.back();
  rows_[sleepers_.back()].bed = row.bed;
  sleepers_.pop_back();
  row.bed = kAwake;
}

void Tableau::sleep(RowId id) {
  assert(!rows_[id].asleep());
  for (const Entry& entry : rows_[id].entries) leave_column(entry);
  put_to_bed(id);
}

void Tableau::wake(RowId id) {
  stack_.push_back(id);
  while (!stack_.empty()) {
    const RowId top = stack_.back();
    const std::size_t height = stack_.size();
    if (rows_[top].asleep()) {
      for (const Entry& entry : rows_[top].entries) {
        const RowId needed = row_of_[entry.variable];
        if (needed != kNoRow && rows_[needed].asleep()) stack_.push_back(needed);
      }
      if (stack_.size() > height) continue;
      substitute_basics(top);
    }
    stack_.pop_back();
  }
}

inline void Tableau::accumulate(Variable variable, const Integer& left, const Integer& right) {
  if (place_[variable] == kNowhere) {
    place_[variable] = static_cast<std::uint32_t>(built_.size());
    built_.push_back({0, variable, 0});
  }
  built_[place_[variable]].coefficient.add_product(left, right);
}

/// Wakes a row that mentions the basic variable of no sleeper.
void Tableau::substitute_basics(RowId id) {
  Row& row = rows_[id];
  Integer multiple = 1;  // of the scales of all rows that are substituted
  for (const Entry& entry : row.entries) {
    if (!is_basic(entry.variable) || rows_[row_of_[entry.variable]].scale.is_one()) continue;
    const Integer& scale = rows_[row_of_[entry.variable]].scale;
    Integer shared = scale;
    shared.keep_common_divisor(multiple);
    multiple.divide(shared);
    multiple.multiply(scale);
  }
  for (const Entry& entry : row.entries) {
    if (!is_basic(entry.variable)) {
      accumulate(entry.variable, entry.coefficient, multiple);
      continue;
    }
    const Row& source = rows_[row_of_[entry.variable]];
    Integer factor = multiple;
    if (!source.scale.is_one()) factor.divide(source.scale);
    factor.multiply(entry.coefficient);
    for (const Entry& part : source.entries) accumulate(part.variable, part.coefficient, factor);
    work_ += source.entries.size();
  }
  row.entries.clear();
  for (Entry& entry : built_) {
    place_[entry.variable] = kNowhere;
    if (!entry.coefficient.is_zero()) append(id, entry.variable, std::move(entry.coefficient));
  }
  built_.clear();
  row.scale.multiply(multiple);
  reduce(row);
  row.total = DeltaRational();
  for (const Entry& entry : row.entries)
    row.total.add_product(entry.coefficient.to_rational(), values_[entry.variable]);
  work_ += row.entries.size();
  get_up(row);
}

// Pivoting.

/// Divides the coefficients and the scale by their greatest common divisor, and returns it.
Integer Tableau::reduce(Row& row) {
  Integer divisor = row.scale;
  for (const Entry& entry : row.entries) {
    if (divisor.is_one()) break;
    divisor.keep_common_divisor(entry.coefficient);
  }
  if (divisor.is_one()) return divisor;
  for (Entry& entry : row.entries) entry.coefficient.divide(divisor);
  row.scale.divide(divisor);
  return divisor;
}

void Tableau::pivot(Cell cell, const DeltaRational& value) {
  const Row& source = rows_[cell.row];
  const Variable entering = source.entries[cell.entry].variable;
  solve_for(cell, value);
  const auto size = static_cast<std::uint32_t>(source.entries.size());
  for (std::uint32_t position = 0; position < size; ++position) place_[source.entries[position].variable] = position;
  if (matched_.size() < size) matched_.resize(size);
  while (!columns_[entering].empty()) eliminate(columns_[entering].back(), source, values_[entering]);
  for (const Entry& entry : source.entries) place_[entry.variable] = kNowhere;
  work_ += size;
}

/// Turns d·x = a·y + rest into |a|·y = ±(d·x − rest).
void Tableau::solve_for(Cell cell, const DeltaRational& value) {
  Row& row = rows_[cell.row];
  const Variable leaving = row.basic;
  const Variable entering = row.entries[cell.entry].variable;
  Integer coefficient = std::move(row.entries[cell.entry].coefficient);
  remove_entry(row, cell.entry);
  row.scale.negate();
  row.total.add_product(-coefficient.to_rational(), values_[entering]);
  row.total.add_product(row.scale.to_rational(), value);
  append(cell.row, leaving, std::move(row.scale));
  if (coefficient.is_positive()) {
    for (Entry& entry : row.entries) entry.coefficient.negate();
    row.total = -row.total;
  } else {
    coefficient.negate();
  }
  row.scale = std::move(coefficient);
  row.basic = entering;
  row_of_[entering] = cell.row;
  row_of_[leaving] = kNoRow;
  values_[leaving] = value;
}

/// Replaces the cell's variable, whose value was `old_value`, by the right side of `source`.
void Tableau::eliminate(Cell cell, const Row& source, const DeltaRational& old_value) {
  Row& row = rows_[cell.row];
  Integer factor = std::move(row.entries[cell.entry].coefficient);
  remove_entry(row, cell.entry);
  work_ += row.entries.size() + source.entries.size();
  if (!old_value.is_zero()) row.total.add_product(-factor.to_rational(), old_value);
  Integer own_factor = source.scale;
  if (!own_factor.is_one()) {
    Integer shared = own_factor;
    shared.keep_common_divisor(factor);
    own_factor.divide(shared);
    factor.divide(shared);
    row.total *= own_factor.to_rational();
  }
  row.total.add_product(factor.to_rational(), source.total);
  if (!own_factor.is_one()) {
    if (combine_in_words(cell.row, own_factor, factor, source)) return;
    for (Entry& entry : row.entries) entry.coefficient.multiply(own_factor);
  }
  add_multiple(cell.row, factor, source);
  // The source is in lowest terms, so no divisor of `own_factor` can cancel.
  const Integer divisor = reduce(row);
  row.scale.multiply(own_factor);
  if (!divisor.is_one()) row.total /= divisor.to_rational();
}

[[gnu::flatten]] void Tableau::add_multiple(RowId id, const Integer& factor, const Row& source) {
  Row& row = rows_[id];
  for (auto position = static_cast<std::uint32_t>(row.entries.size()); position-- > 0;) {
    Entry& entry = row.entries[position];
    const std::uint32_t place = place_[entry.variable];
    if (place == kNowhere) continue;
    matched_[place] = 1;
    entry.coefficient.add_product(factor, source.entries[place].coefficient);
    if (entry.coefficient.is_zero()) remove_entry(row, position);
  }
  for (std::size_t place = 0; place < source.entries.size(); ++place) {
    if (std::exchange(matched_[place], 0) != 0) continue;
    Integer product;
    product.add_product(factor, source.entries[place].coefficient);
    append(id, source.entries[place].variable, std::move(product));
  }
}

/// The rest of `eliminate` if all numbers are small. Products that pass a word mostly fit one again once the common
/// divisor is out, so they wait in double words instead of going to GMP and back.
bool Tableau::combine_in_words(RowId id, const Integer& own_factor, const Integer& factor, const Row& source) {
  Row& row = rows_[id];
  const auto is_big = [](const Entry& entry) { return entry.coefficient.is_big(); };
  if (own_factor.is_big() || factor.is_big() || row.scale.is_big() ||
      std::any_of(row.entries.begin(), row.entries.end(), is_big) ||
      std::any_of(source.entries.begin(), source.entries.end(), is_big)) {
    return false;
  }
  wide_.clear();
  for (const Entry& entry : row.entries) {
    Wide result = Wide{own_factor.small()} * entry.coefficient.small();
    if (const std::uint32_t place = place_[entry.variable]; place != kNowhere) {
      matched_[place] = 1;
      result += Wide{factor.small()} * source.entries[place].coefficient.small();
    }
    wide_.push_back(result);
  }
  for (std::size_t place = 0; place < source.entries.size(); ++place) {
    if (std::exchange(matched_[place], 0) != 0) continue;
    wide_.push_back(Wide{factor.small()} * source.entries[place].coefficient.small());
    append(id, source.entries[place].variable, 0);
  }
  std::int64_t divisor = row.scale.small();
  for (auto next = wide_.begin(); divisor != 1 && next != wide_.end(); ++next) {
    const auto remainder =
        fits_word(*next) ? static_cast<std::int64_t>(*next) % divisor : static_cast<std::int64_t>(*next % divisor);
    if (remainder != 0) divisor = word_gcd(divisor, remainder);
  }
  for (auto position = static_cast<std::uint32_t>(wide_.size()); position-- > 0;) {
    Wide result = wide_[position];
    if (result == 0) {
      remove_entry(row, position);
      continue;
    }
    if (divisor != 1) result = fits_word(result) ? static_cast<std::int64_t>(result) / divisor : result / divisor;
    row.entries[position].coefficient.assign(result);
  }
  row.scale.assign(Wide{row.scale.small() / divisor} * own_factor.small());
  if (divisor != 1) row.total /= divisor;
  return true;
}

}  // namespace probant::arithmetic
