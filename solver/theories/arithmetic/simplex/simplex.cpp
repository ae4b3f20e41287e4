#include "solver/theories/arithmetic/simplex/simplex.hpp"

#include <algorithm>
#include <functional>

namespace probant::arithmetic {

namespace {

/// Updates that the row of a variable without bounds gets before it falls asleep.
constexpr std::uint8_t kIdleUpdates = 4;
/// In a row of this many entries, a pivot costs enough to try moves without one first.
constexpr std::size_t kLongRow = 256;
/// After a relaxation, the tableau does at least this many times its work before the next.
constexpr std::uint64_t kRelaxationPause = 16;
/// Entries of the tableau that count as a step of the budget.
constexpr std::uint64_t kEntriesPerStep = 1024;
constexpr std::size_t kEntriesPerVariable = 16;  // roughly, for the cost of checking invariants
/// A nudge moves by up to this many strides for each variable, so that two seldom arrive at one value.
constexpr std::uint32_t kNudgeRange = 8;

}  // namespace

Simplex::Simplex(Constraints& constraints, const Options& options, Budget& budget)
    : constraints_(constraints),
      options_(options),
      budget_(budget),
      rule_(constraints, tableau_, options.seed),
      propagator_(constraints),
      random_(options.seed) {}

void Simplex::grow() {
  if (states_.size() == constraints_.variable_count()) return;
  states_.resize(constraints_.variable_count());
  tableau_.grow(constraints_.variable_count());
}

void Simplex::wake(Variable variable) {
  grow();
  State& state = states_[variable];
  if (!state.defined && !constraints_.is_leaf(variable)) {
    state.defined = true;
    tableau_.define(variable, constraints_.sum(variable));
  } else if (tableau_.is_basic(variable) && tableau_.row(tableau_.row_of(variable)).asleep()) {
    tableau_.wake(tableau_.row_of(variable));
  }
}

DeltaRational Simplex::value(Variable variable) {
  wake(variable);
  return tableau_.value(variable);
}

bool Simplex::is_integer(Variable variable) {
  wake(variable);
  if (!tableau_.is_basic(variable)) return tableau_.nonbasic_value(variable).is_integer();
  const Tableau::Row& row = tableau_.row(tableau_.row_of(variable));
  if (!row.total.is_integer()) return false;
  if (row.scale.is_one()) return true;
  if (row.scale.is_big() || row.total.real.is_big()) return tableau_.value(variable).is_integer();
  return row.total.real.small_numerator() % row.scale.small() == 0;
}

void Simplex::move(Variable variable, const DeltaRational& value) {
  tableau_.set_value(variable, value);
  for (const Tableau::Cell cell : tableau_.column(variable)) suspect(tableau_.row(cell.row));
}

// The queue of variables that may violate a bound.

BoundId Simplex::violated_bound(const Tableau::Row& row) const {
  for (const bool upper : {false, true}) {
    const BoundId bound = constraints_.current(row.basic, upper);
    if (bound == kNoBound) continue;
    const DeltaRational& limit = constraints_.value(bound);
    const std::strong_ordering order =
        row.scale.is_one() ? row.total <=> limit : row.total <=> limit * row.scale.to_rational();
    if (upper ? std::is_gt(order) : std::is_lt(order)) return bound;
  }
  return kNoBound;
}

void Simplex::suspect(const Tableau::Row& row) {
  if (states_[row.basic].queued) return;
  const BoundId violated = violated_bound(row);
  if (violated == kNoBound) return;
  states_[row.basic].queued = true;
  queue_.push_back(std::uint64_t{rule_.priority(row, violated)} << 32 | row.basic);
  std::push_heap(queue_.begin(), queue_.end(), std::greater<>());
}

Variable Simplex::dequeue() {
  std::pop_heap(queue_.begin(), queue_.end(), std::greater<>());
  const auto variable = static_cast<Variable>(queue_.back());
  queue_.pop_back();
  states_[variable].queued = false;
  return variable;
}

void Simplex::reorder_queue() {
  for (const std::uint64_t key : std::exchange(queue_, {})) {
    const auto variable = static_cast<Variable>(key);
    states_[variable].queued = false;
    if (tableau_.is_basic(variable)) suspect(tableau_.row(tableau_.row_of(variable)));
  }
}

// Checking.

void Simplex::read_bounds() {
  for (; read_ < constraints_.trail().size(); ++read_) {
    const BoundId bound = constraints_.trail()[read_].bound;
    const Variable variable = constraints_.bound(bound).variable;
    if (constraints_.current(variable, is_upper(bound)) != bound) continue;
    wake(variable);
    states_[variable].idle = 0;
    if (tableau_.is_basic(variable)) {
      suspect(tableau_.row(tableau_.row_of(variable)));
    } else if (constraints_.violates(tableau_.nonbasic_value(variable), bound)) {
      move(variable, constraints_.value(bound));
    }
  }
}

bool Simplex::check(Premises& conflict) {
  check_invariants_(tableau_, kEntriesPerVariable * states_.size());
  rule_.start_check();
  read_bounds();
  while (!queue_.empty()) {
    const RowId id = tableau_.row_of(dequeue());
    const BoundId violated = id == kNoRow ? kNoBound : violated_bound(tableau_.row(id));
    if (violated == kNoBound) continue;
    const Tableau::Row& row = tableau_.row(id);
    if (row.entries.size() >= kLongRow && !rule_.is_blands() && absorb(row, violated)) continue;
    const std::optional<std::uint32_t> entering = rule_.choose_entering(row, violated);
    if (!entering || is_hopeless(row, violated)) {
      suspect(row);
      explain_row(row, violated, conflict);
      return false;
    }
    if (row.entries.size() >= kLongRow && tableau_.work() >= next_relaxation_) {
      suspect(row);
      const Relaxation::Outcome outcome = relax(conflict);
      if (outcome == Relaxation::Outcome::Refuted) return false;
      if (outcome == Relaxation::Outcome::Solved) continue;
    }
    const std::uint64_t work_before = tableau_.work();
    if (rule_.note_pivot(row, *entering)) reorder_queue();
    rest_idle_rows(row.entries[*entering].variable);
    pivot({id, *entering}, constraints_.value(violated));
    if (!budget_.spend(1 + (tableau_.work() - work_before) / kEntriesPerStep)) break;
  }
  return true;
}

/// Whether the basic variable would violate the bound even with all others at the bounds that help it most.
bool Simplex::is_hopeless(const Tableau::Row& row, BoundId violated) const {
  double gap = -row.scale.to_double() * constraints_.bound(violated).estimate;
  for (const Tableau::Entry& entry : row.entries) {
    const BoundId bound = blocking_bound(constraints_, entry, violated);
    if (bound == kNoBound) return false;
    gap += entry.coefficient.to_double() * constraints_.bound(bound).estimate;
  }
  if (is_upper(violated) ? gap <= 0 : gap >= 0) return false;
  DeltaRational best;
  for (const Tableau::Entry& entry : row.entries) {
    best.add_product(entry.coefficient.to_rational(),
                     constraints_.value(blocking_bound(constraints_, entry, violated)));
  }
  return constraints_.violates(best / row.scale.to_rational(), violated);
}

void Simplex::explain_row(const Tableau::Row& row, BoundId violated, Premises& conflict) const {
  conflict.push_back({violated, row.scale.to_rational()});
  for (const Tableau::Entry& entry : row.entries) {
    conflict.push_back({blocking_bound(constraints_, entry, violated), entry.coefficient.magnitude()});
  }
}

/// Moves variables that occur in this row alone to the bounds that help it, short of its own bound. Each would
/// otherwise cost a pivot of the whole row. Returns whether the row then holds.
bool Simplex::absorb(const Tableau::Row& row, BoundId violated) {
  const DeltaRational goal = constraints_.value(violated) * row.scale.to_rational();
  for (const Tableau::Entry& entry : row.entries) {
    if (tableau_.column(entry.variable).size() != 1) continue;
    const BoundId bound = blocking_bound(constraints_, entry, violated);
    if (bound == kNoBound) continue;
    const DeltaRational& now = tableau_.nonbasic_value(entry.variable);
    if (now == constraints_.value(bound)) continue;
    DeltaRational total = row.total;
    total.add_product(entry.coefficient.to_rational(), constraints_.value(bound) - now);
    if (is_upper(violated) ? total < goal : total > goal) continue;
    tableau_.set_value(entry.variable, constraints_.value(bound));
  }
  return row.total == goal;
}

/// Each failure puts the next try off for longer, so that they take a shrinking share of the time.
Relaxation::Outcome Simplex::relax(Premises& conflict) {
  Relaxation relaxation(constraints_);
  const Relaxation::Outcome outcome = relaxation.run(conflict);
  budget_.spend(relaxation.work() / kEntriesPerStep);
  if (outcome == Relaxation::Outcome::Solved) jump(relaxation.point());
  ++(outcome == Relaxation::Outcome::GaveUp ? failed_relaxations_ : relaxed_checks_);
  next_relaxation_ = tableau_.work() + kRelaxationPause * (1 + failed_relaxations_) * relaxation.work();
  return outcome;
}

void Simplex::rest_idle_rows(Variable entering) {
  const std::vector<Tableau::Cell>& column = tableau_.column(entering);
  for (std::size_t position = column.size(); position-- > 0;) {
    const RowId id = column[position].row;
    const Variable basic = tableau_.row(id).basic;
    if (!constraints_.is_free(basic)) continue;
    if (states_[basic].idle < kIdleUpdates) {
      ++states_[basic].idle;
    } else {
      states_[basic].idle = 0;
      tableau_.sleep(id);
    }
  }
}

void Simplex::pivot(Tableau::Cell cell, const DeltaRational& value) {
  const Variable leaving = tableau_.row(cell.row).basic;
  tableau_.pivot(cell, value);
  ++pivots_;
  for (const Tableau::Cell changed : tableau_.column(leaving)) suspect(tableau_.row(changed.row));
}

// Propagation.

void Simplex::propagate(Consequences& consequences) {
  const auto longest = static_cast<std::size_t>(options_.row_propagation);
  if (longest == 0) return;
  ++round_;
  const auto visit = [&](RowId id) {
    const Tableau::Row& row = tableau_.row(id);
    if (row.entries.size() > longest || std::exchange(states_[row.basic].seen, round_) == round_) return;
    propagator_.propagate(row, consequences);
  };
  for (; propagated_ < read_; ++propagated_) {
    const Variable variable = constraints_.bound(constraints_.trail()[propagated_].bound).variable;
    if (tableau_.is_basic(variable)) {
      visit(tableau_.row_of(variable));
    } else if (std::exchange(states_[variable].seen, round_) != round_) {
      for (const Tableau::Cell cell : tableau_.column(variable)) visit(cell.row);
    }
  }
}

void Simplex::explain(BoundId refuted, std::uint32_t token, Premises& conflict) {
  propagator_.explain(refuted, token, conflict);
}

// Undoing.

void Simplex::backtrack() {
  read_ = std::min(read_, constraints_.trail().size());
  propagated_ = std::min(propagated_, read_);
  propagator_.backtrack();
}

void Simplex::truncate(std::uint32_t variables, std::uint32_t /*atoms*/) {
  if (variables >= states_.size()) return;
  // A sleeper may mention a variable that goes.
  while (!tableau_.sleepers().empty()) tableau_.wake(tableau_.sleepers().back());
  for (const bool basic_only : {true, false}) {
    for (auto variable = static_cast<Variable>(states_.size()); variable-- > variables;) {
      if (states_[variable].defined && (!basic_only || tableau_.is_basic(variable))) remove(variable);
    }
  }
  std::erase_if(queue_, [&](std::uint64_t key) { return static_cast<Variable>(key) >= variables; });
  std::make_heap(queue_.begin(), queue_.end(), std::greater<>());
  states_.resize(variables);
  tableau_.truncate(variables);
}

/// Takes a sum, with its equation, out of the tableau. A leaf is in no row once the sums that mention it are out.
void Simplex::remove(Variable variable) {
  if (!tableau_.is_basic(variable)) {
    const std::vector<Tableau::Cell>& column = tableau_.column(variable);
    const Tableau::Cell cell = *std::min_element(column.begin(), column.end(), [&](auto first, auto second) {
      return tableau_.row(first.row).entries.size() < tableau_.row(second.row).entries.size();
    });
    const Variable leaving = tableau_.row(cell.row).basic;
    DeltaRational value = tableau_.value(leaving).floor();
    for (const BoundId bound : {constraints_.lower(leaving), constraints_.upper(leaving)}) {
      if (constraints_.violates(value, bound)) value = constraints_.value(bound);
    }
    pivot(cell, value);
  }
  tableau_.remove_row(tableau_.row_of(variable));
  states_[variable].defined = false;
}

// Moving among solutions.

Simplex::Freedom Simplex::freedom(Variable variable) const {
  Freedom result;
  const auto narrow = [&](bool up, DeltaRational distance) {
    std::optional<DeltaRational>& limit = up ? result.up : result.down;
    if (!limit || (up ? distance < *limit : distance > *limit)) limit = std::move(distance);
  };
  for (const bool upper : {false, true}) {
    const BoundId bound = constraints_.current(variable, upper);
    if (bound != kNoBound) narrow(upper, constraints_.value(bound) - tableau_.nonbasic_value(variable));
  }
  for (const Tableau::Cell cell : tableau_.column(variable)) {
    if (result.up && result.down && *result.up == *result.down) break;
    const Tableau::Row& row = tableau_.row(cell.row);
    for (const bool upper : {false, true}) {
      const BoundId bound = constraints_.current(row.basic, upper);
      if (bound == kNoBound) continue;
      const Integer& coefficient = tableau_.coefficient(cell);
      narrow(upper == coefficient.is_positive(),
             (constraints_.value(bound) * row.scale.to_rational() - row.total) / coefficient.to_rational());
    }
  }
  return result;
}

Rational Simplex::stride(Variable variable) const {
  Rational multiple = 1;
  for (const Tableau::Cell cell : tableau_.column(variable)) {
    const Tableau::Row& row = tableau_.row(cell.row);
    if (row.scale.is_one() || !constraints_.is_leaf(row.basic) || !constraints_.is_integral(row.basic)) continue;
    const Rational needed = (tableau_.coefficient(cell).to_rational() / row.scale.to_rational()).denominator();
    multiple *= needed / gcd(multiple, needed);
  }
  return multiple;
}

bool Simplex::nudge(Variable variable) {
  if (constraints_.is_fixed(variable)) return false;
  wake(variable);
  while (!tableau_.sleepers().empty()) tableau_.wake(tableau_.sleepers().back());
  if (!tableau_.is_basic(variable)) return shift_at_random(variable);
  const std::vector<Tableau::Entry>& entries = tableau_.row(tableau_.row_of(variable)).entries;
  return std::any_of(entries.begin(), entries.end(),
                     [&](const auto& entry) { return shift_at_random(entry.variable); });
}

bool Simplex::shift_at_random(Variable variable) {
  if (constraints_.is_fixed(variable)) return false;
  const Freedom room = freedom(variable);
  if (room.up && room.down && *room.up == *room.down) return false;
  const Rational step = stride(variable);
  const Rational range = std::min<std::uint64_t>(kNudgeRange * states_.size(), INT32_MAX);
  const Rational most = room.up ? std::min((*room.up / step).floor(), range) : range;
  const Rational least = room.down ? std::max((*room.down / step).ceil(), -range) : -range;
  if (least == most) return false;
  Rational strides = least + random_.below(static_cast<std::uint32_t>((most - least).small_numerator()));
  if (strides.sign() >= 0) strides += 1;
  tableau_.set_value(variable, tableau_.nonbasic_value(variable) + strides * step);
  return true;
}

void Simplex::jump(const std::vector<DeltaRational>& point) {
  grow();
  for (Variable variable = 0; variable < states_.size(); ++variable) {
    if (tableau_.is_basic(variable)) continue;
    if (constraints_.is_leaf(variable)) {
      tableau_.set_value(variable, point[variable]);
    } else if (states_[variable].defined) {
      DeltaRational total;
      for (const Summand& part : constraints_.sum(variable)) total.add_product(part.coefficient, point[part.variable]);
      tableau_.set_value(variable, total);
    }
  }
}

void Simplex::report(Statistics& statistics) const {
  statistics.add("simplex.pivots", pivots_);
  statistics.add("simplex.entries-visited", tableau_.work());
  statistics.add("simplex.checks-by-relaxation", relaxed_checks_);
  statistics.add("simplex.failed-relaxations", failed_relaxations_);
  rule_.report(statistics);
}

}  // namespace probant::arithmetic
