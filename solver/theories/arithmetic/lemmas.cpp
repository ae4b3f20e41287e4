#include "solver/theories/arithmetic/lemmas.hpp"

#include <algorithm>

namespace probant::arithmetic {

void Lemmas::add_equation(AtomId atom, const Equation& equation) {
  equalities_.resize(atom + 1);
  equalities_[atom].equation = equation;
}

void Lemmas::refute(Span<Premise> premises, sat::Lemma& lemma) {
  for (const Premise& premise : premises) lemma.literals.push_back(~constraints_.bound(premise.bound).literal);
  lemma.id = prove({}, premises);
}

ClauseId Lemmas::prove(Span<Goal> goals, Span<Premise> premises, ClauseId step, const Goal& derived) {
  if (!context_.proof.enabled()) return kNoClause;
  clause_.clear();
  hints_.clear();
  facts_.clear();
  multipliers_.clear();
  for (const Goal& goal : goals) add_literal(context_.proof.literal(goal.literal), goal.multiplier);
  const Rational zero = 0;
  for (const auto& [bound, multiplier] : premises) {
    add_literal(context_.sat.proof_literal(~constraints_.bound(bound).literal),
                constraints_.is_equality(atom_of(bound)) ? zero : multiplier);
  }
  for (const auto& [bound, multiplier] : premises) {
    if (!constraints_.is_equality(atom_of(bound)) || multiplier.is_zero()) continue;
    const Side& used = side(bound);
    add_derived(used.clause, used.fact, multiplier);
  }
  if (step != kNoClause) add_derived(step, context_.proof.literal(derived.literal), derived.multiplier);
  fractions_.clear();
  for (const Rational& multiplier : multipliers_) fractions_.push_back(multiplier.fraction());
  return context_.proof.writer().farkas(clause_, hints_, fractions_);
}

void Lemmas::add_literal(proof::Literal literal, const Rational& multiplier) {
  const proof::Literal fact = proof::negated(literal);
  if (fact >= fact_numbers_.size()) fact_numbers_.resize(2 * std::size_t{fact} + 2);
  fact_numbers_[fact] = static_cast<std::uint32_t>(facts_.size());
  clause_.push_back(literal);
  facts_.push_back(fact);
  multipliers_.push_back(multiplier);
}

/// A hint adds no fact that is there already, so the multiplier then goes to the earlier one.
void Lemmas::add_derived(ClauseId clause, proof::Literal fact, const Rational& multiplier) {
  if (fact >= fact_numbers_.size()) fact_numbers_.resize(2 * std::size_t{fact} + 2);
  std::uint32_t& number = fact_numbers_[fact];
  if (number < facts_.size() && facts_[number] == fact) {
    multipliers_[number] += multiplier;
    return;
  }
  number = static_cast<std::uint32_t>(facts_.size());
  hints_.emplace_back(clause);
  facts_.push_back(fact);
  multipliers_.push_back(multiplier);
}

const Lemmas::Side& Lemmas::side(BoundId bound) {
  Equality& equality = equalities_[atom_of(bound)];
  Side& result = equality.sides[bound & 1U];
  if (result.clause != kNoClause) return result;
  ProofLog& log = context_.proof;
  const Equation& equation = equality.equation;
  const Term condition = context_.term(constraints_.bound(bound).literal);
  const Term fact = equation.side(context_.terms, is_upper(bound));
  ClauseId selection = kNoClause;
  if (equation.selected) {
    const Term equal = context_.terms.equal(equation.left, equation.right);
    selection = log.congruence({~condition, equal}, {}, {equation.left, equation.right});
  }
  const ClauseId clause =
      log.axiom(proof::Tag::Antisymmetry, {~condition, fact}, {selection}, {equation.left, equation.right});
  log.release(selection);
  result = {log.keep(clause), log.literal(fact)};
  if (!scopes_.empty()) logged_.push_back(bound);
  return result;
}

void Lemmas::pop(std::uint32_t atoms) {
  for (; logged_.size() > scopes_.back(); logged_.pop_back()) {
    equalities_[atom_of(logged_.back())].sides[logged_.back() & 1U] = {};
  }
  scopes_.pop_back();
  equalities_.resize(std::min<std::size_t>(equalities_.size(), atoms));
}

}  // namespace probant::arithmetic
