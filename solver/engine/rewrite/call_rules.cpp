#include "solver/engine/rewrite/call_rules.hpp"

#include <algorithm>

#include "solver/terms/evaluation.hpp"
#include "solver/terms/replacement.hpp"

namespace probant {

namespace {

constexpr std::uint64_t kMaxWorkOnCall = 1 << 21;

}  // namespace

bool CallRules::add_equation(const Fact& fact) {
  const std::optional<TermDefinition> definition = as_definition(terms_, fact.formula);
  if (!definition) return false;
  // Who gives patterns wants the calls to stay, for other quantifiers to match.
  if (const Annotation given = terms_.annotation(fact.formula); given.patterns.valid() && !given.is_definition)
    return false;
  const Symbol function = terms_.symbol(definition->head);
  if (equations_.contains(function)) return false;
  const ClauseId unit = proof_.keep(proof_.rup({fact.formula}, {fact.unit}));
  equations_.emplace(function, Equation{*definition, {fact.formula, unit}});
  defined_.push_back(function);
  forget();
  return true;
}

void CallRules::forget() {
  evaluator_.reset();
  reached_.clear();
}

void CallRules::push() {
  scopes_.push_back(defined_.size());
  constancy_.push();
}

void CallRules::pop() {
  for (; defined_.size() > scopes_.back(); defined_.pop_back()) equations_.erase(defined_.back());
  scopes_.pop_back();
  constancy_.pop();
  forget();
}

bool CallRules::is_recursive(Symbol function) const {
  std::set<Symbol> met;
  for (std::vector<Symbol> stack{function}; !stack.empty() && !met.contains(function);) {
    const Term body = equations_.at(stack.back()).definition.body;
    stack.pop_back();
    for (const Term part : subterms(terms_, {body})) {
      if (terms_.op(part) == Op::Call && equations_.contains(terms_.symbol(part)) &&
          met.insert(terms_.symbol(part)).second)
        stack.push_back(terms_.symbol(part));
    }
  }
  return met.contains(function);
}

/// A value, or a constructor on such terms.
bool CallRules::is_constant(Term root) {
  const auto fields = [&](Term term) {
    return terms_.op(term) == Op::Construct ? terms_.args(term) : std::span<const Term>();
  };
  const auto judge = [&](Term term) {
    const bool has_values =
        std::ranges::all_of(fields(term), [&](Term field) { return constancy_[field] == Constancy::Yes; });
    const bool result = terms_.op(term) == Op::Construct ? has_values : terms_.is_value(term);
    constancy_.set(term, result ? Constancy::Yes : Constancy::No);
  };
  walk_up(
      root, stack_, [&](Term term) { return constancy_[term] != Constancy::Unknown; }, fields, judge);
  return constancy_[root] == Constancy::Yes;
}

void CallRules::trace(Term call, Equation& equation) {
  if (!evaluator_) {
    evaluator_.emplace(terms_);
    for (const auto& [function, known] : equations_) evaluator_->define({known.definition});
  }
  std::vector<Term> calls;
  evaluator_->limit_work(kMaxWorkOnCall);
  try {
    evaluate_lazily(terms_, *evaluator_, call, &calls);
    reached_.insert(calls.begin(), calls.end());
  } catch (const NotEvaluable&) {
    equation.computes = false;
  }
}

Rewrite CallRules::step(Term term) {
  if (equations_.empty() || terms_.op(term) != Op::Call) return {term};
  const auto found = equations_.find(terms_.symbol(term));
  const auto args = terms_.args(term);
  if (found == equations_.end() || !std::ranges::all_of(args, [&](Term arg) { return is_constant(arg); }))
    return {term};
  Equation& equation = found->second;
  if (!equation.computes) equation.computes = is_recursive(found->first);
  if (*equation.computes && open_calls_ == 0 && !reached_.contains(term)) trace(term, equation);
  if (reached_.erase(term) == 0) return {term};

  ++open_calls_;
  const Term body = substitution_.open(equation.definition.body, args);
  if (!proof_.enabled()) return {body};
  const auto [forall, unit] = equation.fact;
  std::vector<Term> parameters{forall};
  parameters.insert(parameters.end(), args.begin(), args.end());
  return {body, proof_.axiom(proof::Tag::Instance, {terms_.equal(term, body)}, {unit}, parameters)};
}

}  // namespace probant
