#include "solver/theories/quantifiers/polymorphism.hpp"

#include <algorithm>

namespace probant::quantifiers {

namespace {

constexpr std::size_t kMaxCombinations = 256;  // of separately matched parameters, for one axiom

template <typename Key>
void note(std::map<Key, Generation>& met, const Key& key, Generation generation) {
  Generation& least = met.try_emplace(key, generation).first->second;
  least = std::min(least, generation);
}

}  // namespace

Polymorphism::Profile Polymorphism::profile(Term term) const {
  Profile sorts;
  for (const Term arg : terms_.args(term)) sorts.push_back(terms_.sort(arg));
  sorts.push_back(terms_.sort(term));
  return sorts;
}

const Polymorphism::Axiom& Polymorphism::axiom(Term par) {
  const auto [entry, is_new] = axioms_.try_emplace(par);
  if (!is_new) return entry->second;
  entry->second.parameters = sort_parameters(terms_, Terms(terms_.args(par)));
  std::set<Term> seen;
  for (std::vector<Term> stack{terms_.arg(par, 0)}; !stack.empty();) {
    const Term term = stack.back().positive();
    stack.pop_back();
    if (!terms_.is_generic(term) || !seen.insert(term).second) continue;
    stack.insert(stack.end(), terms_.args(term).begin(), terms_.args(term).end());
    const Op op = terms_.op(term);
    if (op == Op::Call || is_composite(op)) entry->second.uses.emplace(Head(op, terms_.data(term)), profile(term));
  }
  return entry->second;
}

void Polymorphism::instantiate(Terms pars, Generation limit, bool all_sorts) {
  met_.clear();
  sorts_.clear();
  for (const Term term : relevancy_.terms()) {
    const Op op = terms_.op(term);
    const Generation generation = relevancy_.generation(term);
    if (generation > limit) continue;
    if (all_sorts) note(sorts_, terms_.sort(term), generation);
    if (op == Op::Call || is_composite(op)) note(met_[{op, terms_.data(term)}], profile(term), generation);
  }
  if (all_sorts) note(sorts_, Sort::Bool, 0);
  for (const Term par : pars) match(par, all_sorts);
}

void Polymorphism::match(Term par, bool all_sorts) {
  const auto& [parameters, uses] = axiom(par);
  std::vector<std::map<Sort, Generation>> choices(parameters.size(), sorts_);
  bool covered = false;  // whether one application has all parameters
  for (const auto& [head, generic] : uses) {
    const std::vector<Sort> own = sort_parameters(terms_, Span<Sort>(generic));
    covered = covered || own == parameters;
    for (const auto& [actual, generation] : met_[head]) {
      SortMatch sorts(terms_, parameters);
      for (std::size_t i = 0; i < generic.size(); ++i) sorts.bind(generic[i], actual[i]);
      if (!std::ranges::equal(generic, actual, {}, [&](Sort sort) { return sorts.instance(sort); })) continue;
      std::vector<Sort> values;
      for (std::size_t i = 0; i < parameters.size(); ++i) {
        values.push_back(sorts.instance(parameters[i]));
        if (values[i] != parameters[i]) note(choices[i], values[i], generation);
      }
      if (own == parameters) add(par, values, generation);
    }
  }
  if ((covered && !all_sorts) || std::ranges::any_of(choices, [](const auto& sorts) { return sorts.empty(); })) return;
  for (std::size_t number = 0; number < kMaxCombinations; ++number) {
    std::vector<Sort> values;
    Generation generation = 0;
    std::size_t rest = number;
    for (const auto& sorts : choices) {
      const auto chosen = std::next(sorts.begin(), static_cast<std::ptrdiff_t>(rest % sorts.size()));
      rest /= sorts.size();
      values.push_back(chosen->first);
      generation = std::max(generation, chosen->second);
    }
    if (rest != 0) return;
    add(par, values, generation);
  }
}

void Polymorphism::add(Term par, const std::vector<Sort>& values, Generation generation) {
  const auto [entry, is_new] = made_.emplace(par, values);
  if (!is_new) return;
  made_log_.push_back(entry);
  // A quantifier brings in no term before it is instantiated in its turn.
  const bool is_forall = !terms_.arg(par, 0).negated() && terms_.op(terms_.arg(par, 0)) == Op::Forall;
  instances_.specialize(par, axioms_[par].parameters, values, later(generation, is_forall ? 0 : kStep));
}

void Polymorphism::pop() {
  for (; made_log_.size() > scopes_.back(); made_log_.pop_back()) made_.erase(made_log_.back());
  scopes_.pop_back();
  axioms_.clear();
}

}  // namespace probant::quantifiers
