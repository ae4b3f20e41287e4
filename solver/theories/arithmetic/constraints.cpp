#include "solver/theories/arithmetic/constraints.hpp"

#include <algorithm>

namespace probant::arithmetic {

namespace {

/// What δ counts for in an estimate.
constexpr double kEstimatedDelta = 1e-6;

std::uint32_t hash_of(const Sum& sum) {
  std::uint32_t hash = 0;
  for (const Summand& summand : sum) hash = mix(hash + summand.variable, summand.coefficient.hash());
  return hash;
}

double estimate(const DeltaRational& value) { return value.real.to_double() + kEstimatedDelta * value.delta.sign(); }

}  // namespace

void combine(Sum& sum) {
  std::sort(sum.begin(), sum.end(), [](const Summand& a, const Summand& b) { return a.variable < b.variable; });
  std::size_t kept = 0;
  for (std::size_t next = 0; next < sum.size();) {
    Summand total = std::move(sum[next++]);
    while (next < sum.size() && sum[next].variable == total.variable) total.coefficient += sum[next++].coefficient;
    if (!total.coefficient.is_zero()) sum[kept++] = std::move(total);
  }
  sum.resize(kept);
}

Rational make_primitive(Sum& sum) {
  if (sum.empty()) return 1;
  Rational unit;
  for (const Summand& summand : sum) unit = gcd(unit, summand.coefficient);
  if (unit == 1) return unit;
  const Rational scale = unit.inverse();
  for (Summand& summand : sum) summand.coefficient *= scale;
  return unit;
}

Variable Constraints::add_leaf(bool integral) {
  variables_.emplace_back().integral = integral;
  current_.push_back({kNoBound, kNoBound});
  return variable_count() - 1;
}

Variable Constraints::add_sum(Sum sum) {
  const std::uint32_t hash = hash_of(sum);
  const Variable known = sum_index_.find(hash, [&](Variable other) { return variables_[other].sum == sum; });
  if (known != IdTable::kAbsent) return known;
  const Variable variable =
      add_leaf(std::all_of(sum.begin(), sum.end(), [&](const Summand& part) { return is_integral(part.variable); }));
  variables_.back().sum = std::move(sum);
  sum_index_.insert(hash, variable);
  return variable;
}

void Constraints::expand(Variable variable, const Rational& factor, Sum& total) const {
  if (is_leaf(variable)) total.push_back({variable, factor});
  for (const Summand& part : sum(variable)) total.push_back({part.variable, part.coefficient * factor});
}

AtomId Constraints::add_inequality(Variable variable, const DeltaRational& limit, sat::Lit literal) {
  if (!is_integral(variable)) return add_atom(variable, {limit.real, limit.delta + 1}, ~literal, limit, literal);
  const Rational rounded = limit.floor();
  return add_atom(variable, rounded + 1, ~literal, rounded, literal);
}

AtomId Constraints::add_equality(Variable variable, const Rational& value, sat::Lit literal) {
  return add_atom(variable, value, literal, value, literal);
}

AtomId Constraints::add_atom(Variable variable, DeltaRational low, sat::Lit low_literal, DeltaRational high,
                             sat::Lit high_literal) {
  const AtomId atom = atom_count();
  const double low_estimate = estimate(low);
  const double high_estimate = estimate(high);
  bounds_.push_back({std::move(low), low_estimate, variable, low_literal});
  bounds_.push_back({std::move(high), high_estimate, variable, high_literal});
  places_.resize(bounds_.size());
  variables_[variable].atoms.push_back(atom);
  return atom;
}

void Constraints::sort_atoms(Info& info) {
  const auto before = [&](AtomId first, AtomId second) {
    for (const bool upper : {true, false}) {
      const std::strong_ordering order = value(bound_of(first, upper)) <=> value(bound_of(second, upper));
      if (std::is_neq(order)) return std::is_lt(order);
    }
    return first < second;
  };
  const auto added = info.atoms.begin() + info.sorted;
  if (added + 1 == info.atoms.end()) {
    std::rotate(std::upper_bound(info.atoms.begin(), added, *added, before), added, info.atoms.end());
  } else {
    std::sort(added, info.atoms.end(), before);
    std::inplace_merge(info.atoms.begin(), added, info.atoms.end(), before);
  }
  info.sorted = static_cast<std::uint32_t>(info.atoms.size());
}

AtomId Constraints::find_inequality(Variable variable, const DeltaRational& limit) {
  const std::span<const AtomId> all = atoms(variable);
  const auto past =
      std::partition_point(all.begin(), all.end(), [&](AtomId atom) { return value(bound_of(atom, true)) <= limit; });
  if (past == all.begin()) return kNoAtom;
  const AtomId last = *(past - 1);
  return !is_equality(last) && value(bound_of(last, true)) == limit ? last : kNoAtom;
}

void Constraints::truncate(std::uint32_t variables, std::uint32_t atoms) {
  std::vector<Variable> losers;
  for (AtomId atom = atoms; atom < atom_count(); ++atom) {
    const Variable variable = bound(bound_of(atom, true)).variable;
    if (variable < variables) losers.push_back(variable);
  }
  std::sort(losers.begin(), losers.end());
  losers.erase(std::unique(losers.begin(), losers.end()), losers.end());
  const auto dropped = [&](AtomId atom) { return atom >= atoms; };
  for (const Variable variable : losers) {
    Info& info = variables_[variable];
    info.sorted -= std::count_if(info.atoms.begin(), info.atoms.begin() + info.sorted, dropped);
    std::erase_if(info.atoms, dropped);
  }
  bounds_.resize(2 * std::size_t{atoms});
  for (; variable_count() > variables; variables_.pop_back()) {
    if (!variables_.back().sum.empty()) sum_index_.erase(hash_of(variables_.back().sum), variable_count() - 1);
  }
  current_.resize(variables);
}

void Constraints::tighten(BoundId id) {
  BoundId& slot = current_[bound(id).variable][id & 1U];
  if (slot != kNoBound && !violates(value(slot), id)) return;
  places_[id] = static_cast<std::uint32_t>(trail_.size());
  trail_.push_back({id, slot});
  slot = id;
}

void Constraints::backtrack(std::size_t trail_size) {
  for (; trail_.size() > trail_size; trail_.pop_back()) {
    const Change change = trail_.back();
    current_[bound(change.bound).variable][change.bound & 1U] = change.replaced;
  }
}

}  // namespace probant::arithmetic
