#include "solver/finite/sat_search.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

namespace probant::finite {

namespace {

// Work, in the units of the cell search.
constexpr std::uint64_t kClauseWork = 32;
constexpr std::uint64_t kTickWork = 3;
constexpr std::uint64_t kCallWork = 2000;
constexpr std::uint64_t kPollWork = 1 << 16;  // the budget calls its observer once in 128 steps

constexpr std::uint64_t kFirstSatSteps = 4000;

Options sat_options(const Settings& settings) {
  Options options;
  options.seed = settings.seed;
  options.engine = 1;
  return options;
}

}  // namespace

double SatSearch::measure(const Theory& theory, const Sizes& sizes) {
  double literals = 0;
  for (const Function& function : theory.functions) {
    double own = function.range == kBoolean ? 1 : 1.0 * sizes[function.range] * sizes[function.range];
    for (const std::uint32_t sort : function.domain) own *= sizes[sort];
    literals += own;
  }
  for (const Clause& clause : theory.clauses) {
    auto own = static_cast<double>(clause.literals.size());
    for (const Variable& variable : clause.variables) own *= variable.fixed == kNoValue ? sizes[variable.sort] : 1;
    literals += own;
  }
  return literals;
}

SatSearch::SatSearch(const Theory& theory, const Structure& structure, const Sizes& sizes, const Settings& settings,
                     Pulse pulse, Counters& counters)
    : layout_(theory, sizes),
      pulse_(std::move(pulse)),
      counters_(counters),
      options_(sat_options(settings)),
      solver_(options_, budget_, nullptr) {
  budget_.set_observer([this] { return pulse_(budget_.steps() > 1 ? kPollWork : 0); });
  std::vector<sat::Lit> values;
  for (Cell cell = 0; cell < layout_.cell_count() && !stopped_; ++cell) {
    const std::uint32_t range = layout_.signature_of(cell).range;
    first_variables_.push_back(solver_.var_count());
    values.resize(range == kBoolean ? 1 : layout_.size(range));
    for (sat::Lit& literal : values) literal = sat::Lit(solver_.new_var(), false);
    if (range != kBoolean) add_exclusion(values, true);
  }
  for (std::uint32_t function = 0; settings.injections && function < structure.traits.size(); ++function) {
    for (const std::uint32_t position : structure.traits[function].injective) add_lines(function, position);
  }
  for (const Clause& clause : theory.clauses) ground(clause);
  if (settings.lnh && !stopped_) break_symmetries(structure);
  if (!settings.all) solver_.set_last_search();
}

sat::Lit SatSearch::has_value(Cell cell, std::uint32_t value) const {
  if (layout_.signature_of(cell).range == kBoolean) return {first_variables_[cell], value == 0};
  return {first_variables_[cell] + value, false};
}

void SatSearch::add_clause() {
  solver_.add_clause(clause_, proof::kNoClause);
  ++counters_[Count::Clauses];
  work_ += kClauseWork;
  if (work_ % kPollWork < kClauseWork) stopped_ = stopped_ || !pulse_(kPollWork);
}

/// At most one of the literals holds.
void SatSearch::add_exclusion(const std::vector<sat::Lit>& literals, bool one_holds) {
  clause_ = literals;
  if (one_holds) add_clause();
  for (std::size_t i = 0; i < literals.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      clause_ = {~literals[j], ~literals[i]};
      add_clause();
    }
  }
}

void SatSearch::add_lines(std::uint32_t function, std::uint32_t position) {
  std::vector<sat::Lit> line(layout_.size(layout_.theory().functions[function].domain[position]));
  const std::uint32_t stride = layout_.strides(function)[position];
  for (Cell first = layout_.first_cell(function); first < layout_.first_cell(function + 1) && !stopped_; ++first) {
    for (std::uint32_t value = 0; layout_.args(first)[position] == 0 && value < layout_.range_size(function); ++value) {
      for (std::uint32_t i = 0; i < line.size(); ++i) line[i] = has_value(first + i * stride, value);
      add_exclusion(line, line.size() >= layout_.range_size(function));
    }
  }
}

void SatSearch::add_instance(const Clause& clause, const std::vector<std::uint32_t>& values) {
  clause_.clear();
  for (const Literal& literal : clause.literals) {
    if (literal.kind == Literal::Kind::Identical) {
      if (values[literal.other] == values[literal.result]) return;
      continue;
    }
    Cell cell = layout_.first_cell(literal.left.function);
    const std::span<const std::uint32_t> strides = layout_.strides(literal.left.function);
    for (std::size_t i = 0; i < strides.size(); ++i) cell += values[literal.left.args[i]] * strides[i];
    clause_.push_back(has_value(cell, values[literal.result]) ^ (literal.kind == Literal::Kind::Unequal));
  }
  add_clause();
}

void SatSearch::ground(const Clause& clause) {
  std::vector<std::uint32_t> values;
  std::vector<std::uint32_t> free;
  for (const Variable& variable : clause.variables) {
    if (variable.fixed == kNoValue) free.push_back(values.size());
    values.push_back(variable.fixed == kNoValue ? 0 : variable.fixed);
  }
  for (bool more = true; more && !stopped_;) {
    add_instance(clause, values);
    more = false;
    for (auto variable = free.rbegin(); !more && variable != free.rend(); ++variable) {
      more = ++values[*variable] < layout_.size(clause.variables[*variable].sort);
      if (!more) values[*variable] = 0;
    }
  }
}

/// The least number heuristic for a fixed order of cells: a value that is not next to the arguments so far needs its
/// predecessor in an earlier cell.
void SatSearch::break_symmetry(std::uint32_t sort, const std::vector<Cell>& cells) {
  constexpr std::size_t kMaxCells = 64;
  std::vector<Cell> earlier;
  std::uint32_t touched = 0;
  for (const Cell cell : cells) {
    const Function& function = layout_.signature_of(cell);
    for (std::size_t i = 0; i < function.domain.size(); ++i) {
      if (function.domain[i] == sort) touched = std::max<std::uint32_t>(touched, layout_.args(cell)[i] + 1);
    }
    if (touched + 1 >= layout_.size(sort) || earlier.size() == kMaxCells) return;
    if (function.range != sort) continue;
    for (std::uint32_t value = touched + 1; value < layout_.size(sort); ++value) {
      clause_ = {~has_value(cell, value)};
      for (const Cell other : earlier) clause_.push_back(has_value(other, value - 1));
      add_clause();
    }
    earlier.push_back(cell);
  }
}

/// Constants come first. Then comes the first row of an injective function, which is thereby laid out in cycles, and
/// then all other cells by their greatest argument.
void SatSearch::break_symmetries(const Structure& structure) {
  std::vector<std::tuple<int, std::uint32_t, Cell>> keys;
  for (Cell cell = 0; cell < layout_.first_cell(structure.traits.size()); ++cell) {
    if (layout_.is_rigid(layout_.signature_of(cell).range)) continue;
    const std::span<const Value> args = layout_.args(cell);
    const std::uint32_t function = layout_.function_of(cell);
    const bool leads = args.size() == 2 && args[0] == 0 && !structure.traits[function].injective.empty() &&
                       !structure.traits[function].group;
    keys.emplace_back(args.empty() ? 0 : leads ? 1 : 2, args.empty() ? 0 : *std::ranges::max_element(args), cell);
  }
  std::ranges::sort(keys);
  std::vector<Cell> cells;
  cells.reserve(keys.size());
  for (const auto& key : keys) cells.push_back(std::get<2>(key));
  for (std::uint32_t sort = 0; sort < layout_.sizes().size(); ++sort) {
    if (!layout_.is_rigid(sort)) break_symmetry(sort, cells);
  }
}

void SatSearch::read_model() {
  tables_.assign(layout_.visible_cell_count(), 0);
  for (Cell cell = 0; cell < tables_.size(); ++cell) {
    while (!solver_.model_value(has_value(cell, tables_[cell]))) ++tables_[cell];
  }
  ++counters_[Count::Leaves];
}

Progress SatSearch::run() {
  if (std::exchange(has_model_, false)) {
    clause_.clear();
    for (Cell cell = 0; cell < tables_.size(); ++cell) clause_.push_back(~has_value(cell, tables_[cell]));
    add_clause();
  }
  if (stopped_) return Progress::Stopped;
  budget_.start({.steps = kFirstSatSteps + steps_ / 4});
  const sat::Result result = solver_.solve();
  has_model_ = result == sat::Result::Sat;
  if (has_model_) read_model();
  solver_.cancel();

  steps_ += budget_.steps();
  Statistics statistics;
  solver_.report(statistics);
  std::uint64_t ticks = 0;
  for (const auto& [name, count] : statistics.entries()) {
    if (name == "sat.ticks") ticks = count;
    if (name == "sat.conflicts") counters_[Count::Conflicts] += count - std::exchange(conflicts_, count);
  }
  work_ += kTickWork * (ticks - std::exchange(ticks_, ticks)) + kClauseWork * budget_.steps() + kCallWork;
  if (result != sat::Result::Unknown) return has_model_ ? Progress::Model : Progress::Exhausted;
  return budget_.stop() == Stop::Interrupted ? Progress::Stopped : Progress::Paused;
}

}  // namespace probant::finite
