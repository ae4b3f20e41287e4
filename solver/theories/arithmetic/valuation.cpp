#include "solver/theories/arithmetic/valuation.hpp"

#include <algorithm>

namespace probant::arithmetic {

namespace {

/// For one term. A nudge is random, and each value that two terms are left to share costs the search a conflict.
constexpr int kMaxNudges = 8;

}  // namespace

void Valuation::add_shared(Term term) {
  LinearForm form = context_.forms.form(term);
  positions_.set(term, static_cast<std::uint32_t>(shared_.size()));
  shared_.push_back({term, encoder_.add_leaves(form.monomials), std::move(form.constant)});
}

DeltaRational Valuation::evaluate(LinearSolver& solver, const Shared& shared) {
  DeltaRational total = shared.constant;
  for (const Summand& part : shared.sum) total.add_product(part.coefficient, solver.value(part.variable));
  return total;
}

void Valuation::spread(LinearSolver& solver) {
  // A longer string costs more than a shared value does.
  const auto is_length = [&](const Shared& shared) { return context_.terms.op(shared.term) == Op::Length; };
  if (shared_.size() < 2 || std::ranges::any_of(shared_, is_length)) return;
  IdTable seen;
  std::vector<DeltaRational> values;
  const auto is_new = [&](const Shared& shared) {
    DeltaRational value = evaluate(solver, shared);
    const std::uint32_t hash = mix(value.real.hash(), value.delta.hash());
    if (seen.find(hash, [&](std::uint32_t other) { return values[other] == value; }) != IdTable::kAbsent) return false;
    seen.insert(hash, static_cast<std::uint32_t>(values.size()));
    values.push_back(std::move(value));
    return true;
  };
  // Numbers cannot give way, so they come first. A term that has equals must keep their value.
  for (const bool numbers : {true, false}) {
    for (const Shared& shared : shared_) {
      if (shared.sum.empty() != numbers || is_new(shared) || context_.has_equals(shared.term)) continue;
      const auto moves = [&](const Summand& part) { return solver.nudge(part.variable); };
      for (int tries = 0; tries < kMaxNudges && std::ranges::any_of(shared.sum, moves); ++tries) {
        if (is_new(shared)) break;
      }
    }
  }
}

void Valuation::shrink_within_bounds(LinearSolver& solver) {
  for (const Constraints::Change change : constraints_.trail()) {
    const Bound& bound = constraints_.bound(change.bound);
    if (constraints_.current(bound.variable, is_upper(change.bound)) != change.bound) continue;
    const DeltaRational gap = solver.value(bound.variable) - bound.value;
    if (gap.real.sign() * gap.delta.sign() >= 0) continue;
    // Powers of two keep the model's numbers short.
    const Rational most = -gap.real / gap.delta;
    while (delta_ >= most) delta_ /= 2;
  }
}

bool Valuation::keeps_apart(const std::vector<DeltaRational>& sorted) const {
  return std::adjacent_find(sorted.begin(), sorted.end(), [&](const DeltaRational& low, const DeltaRational& high) {
           return low != high && low.at(delta_) >= high.at(delta_);
         }) == sorted.end();
}

void Valuation::settle(LinearSolver& solver, Span<AtomId> disequalities) {
  delta_ = 1;
  bool symbolic = false;
  for (Variable variable = 0; variable < constraints_.variable_count() && !symbolic; ++variable) {
    symbolic = constraints_.is_leaf(variable) && !constraints_.is_integral(variable) &&
               !solver.value(variable).delta.is_zero();
  }
  if (!symbolic) return;
  shrink_within_bounds(solver);
  for (const AtomId atom : disequalities) {
    const Bound& excluded = constraints_.bound(bound_of(atom, true));
    const DeltaRational gap = solver.value(excluded.variable) - excluded.value;
    while (gap.at(delta_).sign() != gap.sign()) delta_ /= 2;
  }
  std::vector<DeltaRational> values;
  values.reserve(shared_.size());
  for (const Shared& shared : shared_) values.push_back(evaluate(solver, shared));
  std::sort(values.begin(), values.end());
  while (!keeps_apart(values)) delta_ /= 2;
}

Rational Valuation::value(LinearSolver& solver, Variable variable) const { return solver.value(variable).at(delta_); }

Rational Valuation::shared_value(LinearSolver& solver, Term term) const {
  return evaluate(solver, shared_[positions_[term]]).at(delta_);
}

void Valuation::push() {
  scopes_.push_back(shared_.size());
  positions_.push();
}

void Valuation::pop() {
  shared_.resize(scopes_.back());
  scopes_.pop_back();
  positions_.pop();
}

}  // namespace probant::arithmetic
