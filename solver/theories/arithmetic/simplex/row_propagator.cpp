#include "solver/theories/arithmetic/simplex/row_propagator.hpp"

#include <algorithm>
#include <cmath>

namespace probant::arithmetic {

namespace {

/// Keeps rounding errors from making a candidate of every bound that is met exactly.
constexpr double kTolerance = 1e-9;

}  // namespace

void RowPropagator::propagate(const Tableau::Row& row, Consequences& consequences) {
  for (const bool greatest : {false, true}) {
    if (!collect(row, greatest)) continue;
    has_exact_total_ = recorded_ = false;
    double room = 0;
    for (const Part& part : parts_) {
      if (part.bound == kNoBound) continue;
      const double term = std::abs(part.coefficient->to_double()) * constraints_.bound(part.bound).estimate;
      room += part.upper ? term : -term;
    }
    if (unbounded_ < parts_.size()) {
      limit(parts_[unbounded_], room, consequences);
      continue;
    }
    for (const Part& part : parts_) limit(part, room, consequences);
  }
}

/// Returns false if two parts have no bound.
bool RowPropagator::collect(const Tableau::Row& row, bool greatest) {
  int missing = constraints_.current(row.basic, !greatest) == kNoBound ? 1 : 0;
  for (const Tableau::Entry& entry : row.entries) {
    const bool upper = entry.coefficient.is_positive() == greatest;
    if (constraints_.current(entry.variable, upper) == kNoBound && ++missing > 1) return false;
  }
  parts_.clear();
  unbounded_ = SIZE_MAX;
  const auto add = [&](Variable variable, bool upper, const Integer& coefficient) {
    const BoundId bound = constraints_.current(variable, upper);
    if (bound == kNoBound) unbounded_ = parts_.size();
    parts_.push_back({variable, bound, upper, &coefficient});
  };
  add(row.basic, !greatest, row.scale);
  for (const Tableau::Entry& entry : row.entries) {
    add(entry.variable, entry.coefficient.is_positive() == greatest, entry.coefficient);
  }
  return true;
}

/// Refutes the bounds, on the part's side, that would take more than `room` from the total.
void RowPropagator::limit(const Part& part, double room, Consequences& consequences) {
  const double own = part.bound == kNoBound ? 0 : constraints_.bound(part.bound).estimate;
  const double step = room / std::abs(part.coefficient->to_double()) + kTolerance;
  const double edge = part.upper ? own - step : own + step;
  const auto beyond = [&](BoundId bound) {
    const double estimate = constraints_.bound(bound).estimate;
    return part.upper ? estimate < edge : estimate > edge;
  };
  const BoundId opposite = constraints_.current(part.variable, !part.upper);
  if (opposite != kNoBound && !beyond(opposite)) return;
  const std::span<const AtomId> atoms = constraints_.atoms(part.variable);
  const auto split = std::partition_point(
      atoms.begin(), atoms.end(), [&](AtomId atom) { return beyond(bound_of(atom, part.upper)) == part.upper; });
  const std::ptrdiff_t direction = part.upper ? -1 : 1;
  // The first inequality decides all atoms that follow it.
  for (std::ptrdiff_t at = split - atoms.begin() - (part.upper ? 1 : 0); at >= 0 && at < std::ssize(atoms);
       at += direction) {
    const BoundId candidate = bound_of(atoms[at], part.upper);
    if (consequences.is_open(candidate) && refutes(part, candidate)) consequences.refute(candidate, token());
    if (!constraints_.is_equality(atoms[at])) return;
  }
}

bool RowPropagator::refutes(const Part& part, BoundId candidate) {
  const auto factor = [](const Part& of) {
    return of.upper ? of.coefficient->magnitude() : -of.coefficient->magnitude();
  };
  if (!has_exact_total_) {
    exact_total_ = DeltaRational();
    for (const Part& other : parts_) {
      if (other.bound != kNoBound) exact_total_.add_product(factor(other), constraints_.value(other.bound));
    }
    has_exact_total_ = true;
  }
  DeltaRational total = exact_total_;
  if (part.bound != kNoBound) total.add_product(-factor(part), constraints_.value(part.bound));
  total.add_product(factor(part), constraints_.value(candidate));
  return total.sign() < 0;
}

std::uint32_t RowPropagator::token() {
  if (!std::exchange(recorded_, true)) {
    records_.push_back({kept_.size(), constraints_.trail().size()});
    for (const Part& part : parts_) {
      kept_.push_back({part.bound, part.coefficient->magnitude()});
      kept_variables_.push_back(part.variable);
    }
  }
  return static_cast<std::uint32_t>(records_.size() - 1);
}

void RowPropagator::explain(BoundId refuted, std::uint32_t token, Premises& conflict) const {
  const std::size_t end = token + 1 < records_.size() ? records_[token + 1].begin : kept_.size();
  conflict.push_back({refuted, 0});
  for (std::size_t at = records_[token].begin; at < end; ++at) {
    if (kept_variables_[at] == constraints_.bound(refuted).variable) {
      conflict.front().multiplier = kept_[at].multiplier;
    } else {
      conflict.push_back(kept_[at]);
    }
  }
}

void RowPropagator::backtrack() {
  for (; !records_.empty() && records_.back().trail_size > constraints_.trail().size(); records_.pop_back()) {
    kept_.resize(records_.back().begin);
  }
  kept_variables_.resize(kept_.size());
}

}  // namespace probant::arithmetic
