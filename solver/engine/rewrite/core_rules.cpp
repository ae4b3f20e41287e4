#include "solver/engine/rewrite/core_rules.hpp"

#include <algorithm>

namespace probant {

Rewrite CoreRules::step(Term term) {
  switch (terms_.op(term)) {
    case Op::Or: return step_or(term);
    case Op::Equal: return step_equal(term);
    case Op::Ite: return step_ite(term);
    case Op::Distinct: return step_distinct(term);
    default: return {term};
  }
}

void CoreRules::start_marking() {
  if (++stamp_ == 0) {
    marks_.clear();
    stamp_ = 1;
  }
  if (marks_.size() < 2 * std::size_t{terms_.size()}) marks_.resize(3 * std::size_t{terms_.size()});
}

/// (or ... true ...) and (or ... p ... ¬p ...) → true; `false` and repeats are dropped; the order does not count.
Rewrite CoreRules::step_or(Term term) {
  start_marking();
  kept_.clear();
  std::uint32_t hash = 0;
  for (const Term arg : terms_.args(term)) {
    if (arg == kTrue || marked(~arg)) {
      return prover_.to_constant(term, true, context_.proof.rup({term}, {context_.proof.definition(term)}));
    }
    if (arg == kFalse || marked(arg)) continue;
    marks_[arg.code()] = stamp_;
    kept_.push_back(arg);
    hash += summable_hash(arg.code());
  }
  Term result = kept_.size() == terms_.args(term).size() ? term : terms_.make_or(kept_);
  if (result == term) {
    result = disjunctions_.find_or_add(hash, term, [&](Term known) {
      const auto args = terms_.args(known);
      return args.size() == kept_.size() && context_.is_normal(known) &&
             std::all_of(args.begin(), args.end(), [&](Term arg) { return marked(arg); });
    });
  }
  if (result == term) return {term};
  return kept_.size() <= 1 ? prover_.by_cases(term, result, {term}, {term})
                           : prover_.by_cases(term, result, {result, term}, {term});
}

/// (= a a) → true; (= p ¬p) → false; (= true p) → p; (= false p) → ¬p.
Rewrite CoreRules::step_equal(Term term) {
  const Term left = terms_.arg(term, 0);
  const Term right = terms_.arg(term, 1);
  if (left == right) return prover_.by_congruence(term, kTrue, {}, {term, kTrue});
  if (left == ~right) return prover_.by_cases(term, kFalse, {term}, {left});
  if (left.positive() == kTrue) return prover_.by_cases(term, right ^ left.negated(), {term}, {right});
  return {term};
}

/// (ite c a a) → a; (ite ¬c a b) → (ite c b a); (ite c (ite c a _) b) and (ite c a (ite c _ b)) → (ite c a b).
Rewrite CoreRules::step_ite(Term term) {
  const Term condition = terms_.arg(term, 0);
  const Term then = terms_.arg(term, 1);
  const Term otherwise = terms_.arg(term, 2);
  if (then == otherwise) return prover_.by_condition(term, then, condition, {term, then}, {term, then});
  if (terms_.sort(term) == Sort::Bool) return step_boolean_ite(term);

  const auto branch = [&](Term arm, bool value) {
    const bool nested = terms_.op(arm) == Op::Ite && terms_.arg(arm, 0).positive() == condition.positive();
    return nested ? terms_.arg(arm, (terms_.arg(arm, 0) == condition) == value ? 1 : 2) : arm;
  };
  const Term if_true = branch(then, true);
  const Term if_false = branch(otherwise, false);
  Term result = term;
  if (if_true != then || if_false != otherwise) {
    result = terms_.ite(condition, if_true, if_false);
  } else if (const Term mirror = terms_.find(Op::Ite, terms_.sort(term), {~condition, otherwise, then});
             mirror.valid() && context_.is_normal(mirror)) {
    result = mirror;
  }
  if (result == term) return {term};
  return prover_.by_condition(term, result, condition, {term, then, then, if_true, result, if_true},
                              {term, otherwise, otherwise, if_false, result, if_false});
}

/// An `ite` with a branch that is constant, or is its condition, is a conjunction or a disjunction.
Rewrite CoreRules::step_boolean_ite(Term term) {
  const Term condition = terms_.arg(term, 0);
  for (const std::uint32_t position : {1U, 2U}) {
    const Term taken = condition ^ (position == 2);
    const Term arm = terms_.arg(term, position);
    const Term other = terms_.arg(term, 3 - position);
    if (arm == kTrue || arm == taken) return to_or(term, terms_.make_or({taken, other}), {condition, other});
    if (arm == kFalse || arm == ~taken) return to_or(term, terms_.make_and({~taken, other}), {condition, other});
  }
  return {term};
}

Rewrite CoreRules::to_or(Term from, Term to, Terms cases) { return prover_.by_cases(from, to, {to, from}, cases); }

/// (distinct ... a ... a ...) → false.
Rewrite CoreRules::step_distinct(Term term) {
  start_marking();
  for (const Term arg : terms_.args(term)) {
    if (marked(arg)) return prover_.by_congruence(term, kFalse, {}, {term, kFalse});
    marks_[arg.code()] = stamp_;
  }
  return {term};
}

}  // namespace probant
