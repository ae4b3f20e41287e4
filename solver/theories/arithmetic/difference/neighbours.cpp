#include "solver/theories/arithmetic/difference/neighbours.hpp"

#include <algorithm>

namespace probant::arithmetic::difference {

namespace {

constexpr std::int64_t kCreditOfAtom = 8;  // bounds that may be looked at
constexpr std::int64_t kCreditOfSuccess = 4;

}  // namespace

void Neighbours::add_atom(AtomId atom) {
  credit_ += kCreditOfAtom;
  differences_.resize(constraints_.variable_count());
  reasons_.resize(bound_of(atom + 1, false));
  for (const Summand& end : constraints_.sum(constraints_.bound(bound_of(atom, true)).variable))
    differences_[end.variable].push_back(atom);
}

void Neighbours::truncate(std::uint32_t atoms) {
  for (; reasons_.size() > bound_of(atoms, false); reasons_.resize(reasons_.size() - 2)) {
    const auto last = static_cast<BoundId>(reasons_.size() - 1);
    for (const Summand& end : constraints_.sum(constraints_.bound(last).variable))
      differences_[end.variable].pop_back();
  }
}

/// The limit is on the side of the second reason. The weakest inequality is enough, since it decides the others.
void Neighbours::refute_beyond(Variable leaf, const DeltaRational& limit, std::array<BoundId, 2> reasons,
                               Consequences& consequences) {
  const bool upper = is_upper(reasons[1]);
  const std::span<const AtomId> atoms = constraints_.atoms(leaf);
  const auto border = std::partition_point(atoms.begin(), atoms.end(), [&](AtomId atom) {
    const DeltaRational& own = constraints_.value(bound_of(atom, !upper));
    return upper ? own <= limit : own < limit;
  });
  for (std::ptrdiff_t at = border - atoms.begin() - (upper ? 0 : 1); at >= 0 && at < std::ssize(atoms);
       at += upper ? 1 : -1) {
    --credit_;
    if (const BoundId facing = bound_of(atoms[at], !upper); consequences.is_open(facing)) {
      reasons_[facing] = reasons;
      consequences.refute(facing, kToken);
      credit_ += kCreditOfSuccess;
    }
    if (!constraints_.is_equality(atoms[at])) return;
  }
}

void Neighbours::follow(BoundId difference, Consequences& consequences) {
  const Sum& ends = constraints_.sum(constraints_.bound(difference).variable);
  const Variable capped = ends[is_upper(difference) ? 0 : 1].variable;
  const Variable floored = ends[is_upper(difference) ? 1 : 0].variable;
  const DeltaRational gap = is_upper(difference) ? constraints_.value(difference) : -constraints_.value(difference);
  if (const BoundId cap = constraints_.upper(floored); cap != kNoBound)
    refute_beyond(capped, constraints_.value(cap) + gap, {difference, cap}, consequences);
  if (const BoundId floor = constraints_.lower(capped); floor != kNoBound)
    refute_beyond(floored, constraints_.value(floor) - gap, {difference, floor}, consequences);
}

void Neighbours::propagate(Consequences& consequences) {
  for (; read_ < constraints_.trail().size() && credit_ > 0; ++read_, --credit_) {
    const BoundId bound = constraints_.trail()[read_].bound;
    const Variable variable = constraints_.bound(bound).variable;
    if (!constraints_.is_leaf(variable)) {
      follow(bound, consequences);
      continue;
    }
    for (const AtomId atom : differences_[variable]) {
      --credit_;
      for (const bool upper : {false, true}) {
        const BoundId own = bound_of(atom, upper);
        if (constraints_.current(constraints_.bound(own).variable, upper) == own) follow(own, consequences);
      }
    }
  }
  read_ = constraints_.trail().size();
}

void Neighbours::explain(BoundId refuted, Premises& conflict) const {
  conflict = {{refuted, 1}, {reasons_[refuted][0], 1}, {reasons_[refuted][1], 1}};
}

}  // namespace probant::arithmetic::difference
