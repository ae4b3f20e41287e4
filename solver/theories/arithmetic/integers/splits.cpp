#include "solver/theories/arithmetic/integers/splits.hpp"

#include <algorithm>

namespace probant::arithmetic {

void Splits::branch(const Sum& sum, const DeltaRational& value, bool down_first) {
  const Lit below = context_.literal(encoder_.at_most(sum, value.floor()));
  context_.sat.set_phase(below ^ !down_first);
}

void Splits::add(Cut cut) {
  std::vector<Lit> literals;
  for (const Case* side : {&cut.below, &cut.above}) {
    for (const Premise& premise : side->premises) literals.push_back(~constraints_.bound(premise.bound).literal);
  }
  std::sort(literals.begin(), literals.end());
  literals.erase(std::unique(literals.begin(), literals.end()), literals.end());
  if (!cut.claim) return context_.sat.set_conflict(literals, prove(cut, std::nullopt));
  const Rational unit = make_primitive(cut.claim->sum);
  const Term claim = encoder_.at_most(cut.claim->sum, cut.claim->limit / unit);
  literals.push_back(context_.literal(claim));
  context_.sat.add_clause(literals, prove(cut, Lemmas::Goal{claim, unit}), sat::ClauseKind::Forgettable);
}

ClauseId Splits::prove(Cut& cut, const std::optional<Lemmas::Goal>& claim) {
  if (!context_.proof.enabled()) return kNoClause;
  const Rational unit = make_primitive(cut.split.sum);
  const Term below = encoder_.spell_at_most(cut.split.sum, cut.split.limit / unit);
  const auto goals_of = [&](const Case& side) {
    std::vector<Lemmas::Goal> goals;
    if (claim) goals.push_back({claim->literal, side.needs_claim ? claim->multiplier : 0});
    return goals;
  };
  std::vector<Lemmas::Goal> goals = goals_of(cut.above);
  goals.push_back({below, cut.above.weight * unit});
  const ClauseId not_above = lemmas_.prove(goals, cut.above.premises);
  // The second step cites the first, so it must have all of its literals.
  std::vector<Lit> present;
  for (const Premise& premise : cut.below.premises) present.push_back(constraints_.bound(premise.bound).literal);
  std::sort(present.begin(), present.end());
  for (const Premise& premise : cut.above.premises) {
    if (std::binary_search(present.begin(), present.end(), constraints_.bound(premise.bound).literal)) continue;
    cut.below.premises.push_back({premise.bound, 0});
  }
  const ClauseId result =
      lemmas_.prove(goals_of(cut.below), cut.below.premises, not_above, {below, cut.below.weight * unit});
  context_.proof.release(not_above);
  return result;
}

}  // namespace probant::arithmetic
