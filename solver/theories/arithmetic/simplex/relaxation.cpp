#include "solver/theories/arithmetic/simplex/relaxation.hpp"

#include <algorithm>
#include <map>
#include <queue>
#include <utility>

namespace probant::arithmetic {

namespace {

/// The most work, as a multiple of reading the sums once.
constexpr std::uint64_t kMaxPasses = 64;
/// Past this, a value moves on to an integer, as numbers could otherwise grow with each link.
constexpr std::int64_t kMaxDenominator = std::int64_t{1} << 24;

bool is_short(const Rational& number) {
  return number.is_integer() || (!number.is_big() && number.small_denominator() <= kMaxDenominator);
}

}  // namespace

Relaxation::Relaxation(const Constraints& constraints)
    : constraints_(constraints), values_(constraints.variable_count()), uses_(values_.size()), pushes_(values_.size()) {
  for (Variable variable = 0; variable < values_.size(); ++variable) {
    const BoundId bound = constraints_.is_leaf(variable) ? violated_bound(variable, {}) : kNoBound;
    if (bound != kNoBound) values_[variable] = constraints_.value(bound);
  }
  for (auto variable = static_cast<Variable>(values_.size()); variable-- > 0; ++work_) {
    if (constraints_.is_leaf(variable) || constraints_.is_free(variable)) continue;
    for (const Summand& part : constraints_.sum(variable)) {
      values_[variable].add_product(part.coefficient, values_[part.variable]);
      uses_[part.variable].push_back({variable, &part.coefficient});
      ++work_;
    }
    suspects_.push_back(variable);
  }
}

Relaxation::Outcome Relaxation::run(Premises& conflict) {
  const std::uint64_t most_work = kMaxPasses * work_;
  std::uint64_t next_try = most_work / 8;
  while (!suspects_.empty()) {
    const Variable sum = suspects_.back();
    const BoundId violated = violated_bound(sum, values_[sum]);
    if (violated == kNoBound) {
      suspects_.pop_back();
      continue;
    }
    const Move move = choose_move(violated);
    if (move.part == nullptr || work_ > next_try || turns_back(sum, move)) {
      if (refute(violated, conflict)) return Outcome::Refuted;
      if (move.part == nullptr || work_ > most_work) return Outcome::GaveUp;
      if (work_ > next_try) next_try *= 2;
    }
    make(sum, move);
  }
  return Outcome::Solved;
}

BoundId Relaxation::violated_bound(Variable variable, const DeltaRational& value) const {
  for (const BoundId bound : {constraints_.lower(variable), constraints_.upper(variable)}) {
    if (constraints_.violates(value, bound)) return bound;
  }
  return kNoBound;
}

/// What would repair the sum, or else as much of it as the leaf's own bounds allow.
DeltaRational Relaxation::change_towards(BoundId violated, const Summand& part) const {
  const DeltaRational gap = constraints_.value(violated) - values_[constraints_.bound(violated).variable];
  const DeltaRational& now = values_[part.variable];
  DeltaRational goal = now + gap / part.coefficient;
  if (constraints_.is_integral(part.variable) || !is_short(goal.real) || !is_short(goal.delta)) {
    goal = goal > now ? goal.ceil() : goal.floor();
  }
  const BoundId blocking = violated_bound(part.variable, goal);
  return (blocking != kNoBound ? constraints_.value(blocking) : goal) - now;
}

/// The other sums that hold now, and would not after the move.
std::size_t Relaxation::count_broken(Variable sum, const Move& move) {
  const std::vector<Use>& uses = uses_[move.part->variable];
  work_ += uses.size();
  return std::ranges::count_if(uses, [&](const Use& use) {
    return use.sum != sum && violated_bound(use.sum, values_[use.sum]) == kNoBound &&
           violated_bound(use.sum, values_[use.sum] + move.change * *use.coefficient) != kNoBound;
  });
}

/// Prefers to undo no push, or else the oldest, and then to break few sums.
Relaxation::Move Relaxation::choose_move(BoundId violated) {
  const Variable sum = constraints_.bound(violated).variable;
  Move best;
  std::pair<std::uint64_t, std::size_t> best_rank;
  const Sum& parts = constraints_.sum(sum);
  for (std::size_t tried = 0; tried < parts.size(); ++tried, ++work_) {
    const Summand& part = parts[++turn_ % parts.size()];
    const bool up = (part.coefficient.sign() > 0) != is_upper(violated);
    const BoundId own = constraints_.current(part.variable, up);
    if (own != kNoBound && constraints_.value(own) == values_[part.variable]) continue;
    Move move{&part, change_towards(violated, part)};
    const Push& last = pushes_[part.variable];
    const std::pair rank(last.up == up ? 0 : last.time, count_broken(sum, move));
    if (best.part != nullptr && rank >= best_rank) continue;
    best = std::move(move);
    best_rank = rank;
    if (rank.first == 0 && rank.second == 0) break;
  }
  return best;
}

/// Whether it undoes the latest push in the sum.
bool Relaxation::turns_back(Variable sum, const Move& move) const {
  const Push& last = pushes_[move.part->variable];
  return last.time != 0 && last.up != (move.change.sign() > 0) &&
         std::ranges::none_of(constraints_.sum(sum),
                              [&](const Summand& part) { return pushes_[part.variable].time > last.time; });
}

void Relaxation::make(Variable sum, const Move& move) {
  const Variable leaf = move.part->variable;
  values_[leaf] += move.change;
  pushes_[leaf] = {++time_, {sum, &move.part->coefficient}, move.change.sign() > 0};
  for (const Use& use : uses_[leaf]) {
    values_[use.sum].add_product(*use.coefficient, move.change);
    if (use.sum != sum && violated_bound(use.sum, values_[use.sum]) != kNoBound) suspects_.push_back(use.sum);
  }
}

/// The weighted variables, with each sum written out, always add up to 0. A positive weight needs an upper bound, and a
/// negative one a lower bound. A leaf that was pushed away from that side hands its weight to the sum that pushed it.
bool Relaxation::refute(BoundId violated, Premises& conflict) {
  std::map<Variable, Rational> weights;
  std::priority_queue<std::pair<std::uint64_t, Variable>> pushed;
  const auto add = [&](Variable sum, const Rational& weight, std::uint64_t before) {
    weights[sum] += weight;
    for (const Summand& part : constraints_.sum(sum)) {
      weights[part.variable].add_product(-weight, part.coefficient);
      const std::uint64_t time = pushes_[part.variable].time;
      if (time != 0 && time < before) pushed.emplace(time, part.variable);
      ++work_;
    }
  };
  add(constraints_.bound(violated).variable, is_upper(violated) ? 1 : -1, UINT64_MAX);
  while (!pushed.empty()) {
    const Variable leaf = pushed.top().second;
    pushed.pop();
    const Push& push = pushes_[leaf];
    const Rational& weight = weights[leaf];
    if (weight.sign() == (push.up ? -1 : 1)) add(push.by.sum, weight / *push.by.coefficient, push.time);
  }

  Premises premises;
  DeltaRational limit;
  for (const auto& [variable, weight] : weights) {
    if (weight.is_zero()) continue;
    const BoundId bound = constraints_.current(variable, weight.sign() > 0);
    if (bound == kNoBound) return false;
    limit.add_product(weight, constraints_.value(bound));
    premises.push_back({bound, weight.abs()});
  }
  if (limit.sign() >= 0) return false;
  conflict = std::move(premises);
  return true;
}

}  // namespace probant::arithmetic
