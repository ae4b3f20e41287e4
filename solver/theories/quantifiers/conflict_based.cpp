#include "solver/theories/quantifiers/conflict_based.hpp"

#include <algorithm>
#include <bit>

#include "solver/terms/operators.hpp"
#include "solver/terms/walk.hpp"

namespace probant::quantifiers {

namespace {

constexpr std::uint32_t kOneAtom = 1;  // the doubt of an undecided atom on known terms
constexpr std::uint32_t kMore = 2;
constexpr Function kLeaf = UINT32_MAX;

}  // namespace

Circuit InstanceEvaluator::compile(Term body) {
  Circuit circuit;
  const auto is_leaf = [&](Term term) {
    return !terms_.is_open(term) || terms_.op(term) == Op::Forall || terms_.op(term) == Op::Variable;
  };
  const auto input = [&](Term term) { return 2 * positions_[term] + (term.negated() ? 1 : 0); };
  walk_up(
      body, stack_, [&](Term term) { return positions_[term] != UINT32_MAX; },
      [&](Term term) { return is_leaf(term) ? std::span<const Term>() : terms_.args(term); },
      [&](Term term) {
        positions_.set(term, static_cast<std::uint32_t>(circuit.steps.size()));
        circuit.steps.push_back({terms_.is_open(term) ? term : host_.simplify(term),
                                 is_leaf(term) ? kLeaf : index_.function_of(term),
                                 static_cast<std::uint32_t>(circuit.inputs.size()), 0});
        VariableSet& variables = circuit.steps.back().variables;
        if (terms_.is_open(term) && is_leaf(term)) {
          variables = terms_.op(term) == Op::Variable ? only_variable(terms_.data(term)) : kAllVariables;
        }
        if (is_leaf(term)) return;
        for (const Term arg : terms_.args(term)) {
          circuit.inputs.push_back(input(arg));
          variables |= circuit.steps[positions_[arg]].variables;
        }
      });
  circuit.output = input(body);
  positions_.clear_scope();
  return circuit;
}

inline InstanceEvaluator::Result InstanceEvaluator::read(std::uint32_t input) const {
  const Result result = results_[input / 2];
  return input % 2 == 0 || !result.key.valid() ? result : Result{~result.key, 0};
}

Verdict InstanceEvaluator::classify(const Circuit& circuit, Terms classes) {
  results_.clear();
  for (const Circuit::Step& step : circuit.steps) {
    Result result{Term(), kMore};
    if (step.function != kLeaf) {
      result = evaluate(step, std::span(circuit.inputs).subspan(step.first, terms_.args(step.term).size()));
    } else if (terms_.op(step.term) == Op::Variable) {
      result = {classes[terms_.data(step.term)], 0};
    } else if (!terms_.is_open(step.term)) {
      result = {index_.class_of(step.term), 0};
    }
    if (result.key.valid() && result.key.positive() != kTrue && terms_.sort(step.term) == Sort::Bool)
      result = {Term(), kMore};
    results_.push_back(result);
  }
  const Result whole = read(circuit.output);
  if (whole.key.valid()) return whole.key == kTrue ? Verdict::Entailed : Verdict::Conflicting;
  return whole.doubt == kOneAtom ? Verdict::Propagating : Verdict::Open;
}

std::optional<VariableSet> InstanceEvaluator::holds_by_default(const Circuit& circuit) {
  guesses_.clear();
  while (guesses_.size() < circuit.steps.size()) guesses_.push_back(guess(circuit, guesses_.size()));
  const Guess whole = guesses_[circuit.output / 2];
  return whole.truth == truth(circuit.output % 2 == 0) ? std::optional(whole.variables) : std::nullopt;
}

InstanceEvaluator::Guess InstanceEvaluator::guess(const Circuit& circuit, std::size_t position) const {
  const Circuit::Step& step = circuit.steps[position];
  const Op op = terms_.op(step.term);
  if (step.function == kLeaf || op != Op::Or) {
    const auto [key, doubt] = results_[position];
    const bool is_atom =
        op == Op::Call || (op == Op::Equal && doubt == kOneAtom && terms_.sort(terms_.arg(step.term, 0)) != Sort::Bool);
    return {key.valid() || !is_atom ? key : kFalse, step.variables};
  }
  Guess whole{kFalse, 0};
  for (const std::uint32_t input : std::span(circuit.inputs).subspan(step.first, terms_.args(step.term).size())) {
    const Guess part = guesses_[input / 2];
    if (part.truth == truth(input % 2 == 0)) {
      // The first variables change most often, so a reason without them lasts longest.
      const bool better = whole.truth != kTrue || std::countr_zero(part.variables) > std::countr_zero(whole.variables);
      if (better) whole = {kTrue, part.variables};
    } else if (whole.truth != kTrue) {
      whole = {part.truth.valid() ? whole.truth : Term(), whole.variables | part.variables};
    }
  }
  return whole;
}

InstanceEvaluator::Result InstanceEvaluator::evaluate(const Circuit::Step& step,
                                                      std::span<const std::uint32_t> inputs) {
  const Op op = terms_.op(step.term);
  if (op == Op::Ite) {
    const Term condition = read(inputs[0]).key;
    return condition.valid() ? read(inputs[condition == kTrue ? 1 : 2]) : Result{Term(), kMore};
  }
  keys_.clear();
  std::uint32_t doubt = 0;
  for (const std::uint32_t input : inputs) {
    const Result result = read(input);
    if (op == Op::Or && result.key == kTrue) return result;
    doubt = std::min(doubt + result.doubt, kMore);
    keys_.push_back(result.key);
  }
  if (op == Op::Or) return {doubt == 0 ? kFalse : Term(), doubt};
  return doubt == 0 ? apply(step) : Result{Term(), op == Op::Equal ? doubt : kMore};
}

/// On the classes in `keys_`.
InstanceEvaluator::Result InstanceEvaluator::apply(const Circuit::Step& step) {
  const Op op = terms_.op(step.term);
  if ((op == Op::Equal || op == Op::LessEqual) && keys_[0] == keys_[1]) return {kTrue, 0};
  if (op != Op::Call && std::ranges::all_of(keys_, [&](Term key) { return terms_.is_value(key); })) {
    if (const Term value = fold(terms_, step.term, keys_); value.valid()) return {index_.class_of(value), 0};
  }
  Term key = index_.find(step.function, keys_);
  if (!key.valid() && op == Op::Equal) key = index_.find(step.function, {keys_[1], keys_[0]});
  if (!key.valid() && op == Op::LessEqual && index_.find(step.function, {keys_[1], keys_[0]}) == kFalse) key = kTrue;
  return {key, key.valid() ? 0 : terms_.sort(step.term) == Sort::Bool ? kOneAtom : kMore};
}

}  // namespace probant::quantifiers
