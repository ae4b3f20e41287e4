#include "solver/sat/simplify/cases.hpp"

#include <stdexcept>

namespace probant::sat {

void CaseProver::clear() {
  premises_.clear();
  literals_.clear();
}

void CaseProver::add(Premise premise) {
  premises_.push_back(
      {static_cast<std::uint32_t>(literals_.size()), static_cast<std::uint32_t>(premise.literals.size()), premise.id});
  literals_.insert(literals_.end(), premise.literals.begin(), premise.literals.end());
}

Value CaseProver::value(Lit lit) const {
  const std::uint32_t place = places_[lit.var()];
  if (place >= facts_.size() || facts_[place].lit.var() != lit.var()) return Value::Unassigned;
  return facts_[place].lit == lit ? Value::True : Value::False;
}

void CaseProver::assign(Lit lit, std::uint32_t premise) {
  places_[lit.var()] = static_cast<std::uint32_t>(facts_.size());
  facts_.push_back({lit, premise});
}

/// Each case that is closed becomes a premise, which propagates the opposite case.
ClauseId CaseProver::prove(std::span<const Lit> clause) {
  const std::size_t given = premises_.size();
  std::vector<Lit> goal(clause.begin(), clause.end());
  for (;;) {
    facts_.clear();
    for (const Lit lit : goal) assign(~lit, kNoPremise);
    Lit open;
    const std::uint32_t conflict = propagate(open);
    if (conflict == kNoPremise) {
      if (!open.valid()) throw std::logic_error("a simplification's premises do not imply its clause");
      goal.push_back(open);
      continue;
    }
    const ClauseId id = log(goal, conflict);
    if (goal.size() > clause.size()) {
      add({goal, id});
      goal.pop_back();
      continue;
    }
    for (; premises_.size() > given; premises_.pop_back()) formula_.prover.release(premises_.back().id);
    return id;
  }
}

/// Returns a false premise, or else sets `open` to a literal of one that is not yet true.
std::uint32_t CaseProver::propagate(Lit& open) {
  for (std::size_t known = SIZE_MAX; std::exchange(known, facts_.size()) != facts_.size();) {
    open = Lit();
    for (std::uint32_t premise = 0; premise < premises_.size(); ++premise) {
      std::uint32_t unassigned = 0;
      Lit last;
      const bool satisfied = std::ranges::any_of(literals(premise), [&](Lit lit) {
        if (value(lit) == Value::Unassigned) {
          ++unassigned;
          last = lit;
        }
        return value(lit) == Value::True;
      });
      if (satisfied) continue;
      if (unassigned == 0) return premise;
      if (unassigned == 1) assign(last, premise);
      if (!open.valid()) open = last;
    }
  }
  return kNoPremise;
}

ClauseId CaseProver::log(std::span<const Lit> clause, std::uint32_t conflict) {
  hints_.clear();
  const auto cite = [&](std::uint32_t premise) {
    hints_.push_back(premises_[premise].id);
    for (const Lit lit : literals(premise)) facts_[places_[lit.var()]].needed = true;
  };
  cite(conflict);
  for (auto fact = facts_.rbegin(); fact != facts_.rend(); ++fact) {
    if (fact->needed && fact->premise != kNoPremise) cite(fact->premise);
  }
  std::ranges::reverse(hints_);
  return formula_.prover.resolve(clause, hints_);
}

}  // namespace probant::sat
