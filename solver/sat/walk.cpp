#include "solver/sat/walk.hpp"

#include <cmath>
#include <numeric>

namespace probant::sat {

Walker::Walker(Core& core) : core_(core), breaks_(core.formula.var_count()), is_changed_(breaks_.size()) {
  for (Var var = 0; var < breaks_.size(); ++var) current_.push_back(core.phases.saved(var));
  copy_clauses();
  choose_chances();
  counters_.resize(starts_.size() - 1);
  false_places_.resize(counters_.size());
  for (std::uint32_t index = 0; index < counters_.size(); ++index) {
    Counter& counter = counters_[index];
    for (const Lit lit : clause(index)) {
      if (current_[lit.var()] != lit) continue;
      ++counter.true_literals;
      counter.true_vars ^= lit.var();
    }
    if (counter.true_literals == 0) add_false(index);
    if (counter.true_literals == 1) ++breaks_[counter.true_vars];
  }
  fewest_false_ = false_.size();
}

void Walker::copy_clauses() {
  const Assignment& assignment = core_.assignment;
  firsts_.resize(2 * breaks_.size() + 1);
  starts_.push_back(0);
  for (const ClauseRef ref : core_.formula.clauses.all()) {
    const Clause& source = core_.formula.clauses[ref];
    if (source.garbage || source.redundant) continue;
    if (std::ranges::any_of(source, [&](Lit lit) { return assignment.is_true(lit); })) continue;
    for (const Lit lit : source) {
      if (assignment.is_false(lit)) continue;
      literals_.push_back(lit);
      ++firsts_[lit.code()];
    }
    starts_.push_back(static_cast<std::uint32_t>(literals_.size()));
  }
  std::partial_sum(firsts_.begin(), firsts_.end(), firsts_.begin());
  occurrences_.resize(literals_.size());
  for (auto index = static_cast<std::uint32_t>(starts_.size() - 1); index-- != 0;) {
    for (const Lit lit : clause(index)) occurrences_[--firsts_[lit.code()]] = index;
  }
}

/// The functions that Balint and Schöning fitted to random formulas of each width.
void Walker::choose_chances() {
  constexpr std::array kBases = {2.0, 2.0, 2.0, 2.5, 2.85, 3.7, 5.1, 5.4};
  const std::size_t clauses = std::max<std::size_t>(starts_.size() - 1, 1);
  const std::size_t width = (literals_.size() + clauses / 2) / clauses;
  double power = 1;
  for (std::size_t broken = 0; broken < chances_.size(); ++broken) {
    chances_[broken] = width == 3 ? std::pow(0.9 + static_cast<double>(broken), -2.06) : power;
    power /= kBases[std::min(width, kBases.size() - 1)];
  }
}

bool Walker::walk(Effort effort) {
  while (!false_.empty() && effort.left()) {
    make_true(pick(clause(false_[core_.random.below(static_cast<std::uint32_t>(false_.size()))])));
    if (false_.size() < fewest_false_) save_best();
  }
  return false_.empty();
}

void Walker::add_false(std::uint32_t index) {
  false_places_[index] = static_cast<std::uint32_t>(false_.size());
  false_.push_back(index);
}

Lit Walker::pick(std::span<const Lit> clause) {
  if (sums_.size() < clause.size()) sums_.resize(clause.size());
  double sum = 0;
  for (std::size_t i = 0; i < clause.size(); ++i) {
    sums_[i] = sum += chances_[std::min<std::size_t>(breaks_[clause[i].var()], chances_.size() - 1)];
  }
  const double drawn = core_.random.fraction() * sum;
  std::size_t chosen = 0;
  for (std::size_t i = 0; i + 1 < clause.size(); ++i) chosen += sums_[i] <= drawn ? 1 : 0;
  return clause[chosen];
}

void Walker::make_true(Lit lit) {
  const Var var = lit.var();
  current_[var] = lit;
  if (std::exchange(is_changed_[var], 1) == 0) changed_.push_back(var);
  for (const std::uint32_t index : occurrences(lit)) {
    Counter& counter = counters_[index];
    breaks_[counter.true_literals == 1 ? counter.true_vars : var] -= counter.true_literals == 1 ? 1 : 0;
    counter.true_vars ^= var;
    if (counter.true_literals++ != 0) continue;
    ++breaks_[var];
    false_places_[false_[false_places_[index]] = false_.back()] = false_places_[index];
    false_.pop_back();
  }
  for (const std::uint32_t index : occurrences(~lit)) {
    Counter& counter = counters_[index];
    counter.true_vars ^= var;
    --counter.true_literals;
    breaks_[counter.true_literals == 1 ? counter.true_vars : var] += counter.true_literals == 1 ? 1 : 0;
    if (counter.true_literals != 0) continue;
    --breaks_[var];
    add_false(index);
  }
  ++flips_;
  core_.formula.ticks += 4 + (occurrences(lit).size() + occurrences(~lit).size()) / 3;
}

void Walker::save_best() {
  fewest_false_ = false_.size();
  for (const Var var : changed_) {
    core_.phases.save(current_[var]);
    is_changed_[var] = 0;
  }
  changed_.clear();
}

}  // namespace probant::sat
