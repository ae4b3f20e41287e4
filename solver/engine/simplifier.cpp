#include "solver/engine/simplifier.hpp"

#include <cstdint>

namespace probant {

std::vector<Fact> Simplifier::split(const std::vector<Fact>& facts) {
  std::vector<Fact> conjuncts;
  conjuncts.reserve(facts.size());
  stack_.assign(facts.rbegin(), facts.rend());
  while (!stack_.empty()) {
    const Fact fact = stack_.back();
    stack_.pop_back();
    const bool wanted = fact.formula != kTrue && met_.insert(fact.formula);
    if (wanted && (!fact.formula.negated() || terms_.op(fact.formula) != Op::Or)) {
      conjuncts.push_back(fact);
      continue;
    }
    const auto args = terms_.args(fact.formula);
    for (auto position = static_cast<std::uint32_t>(wanted ? args.size() : 0); position > 0; --position) {
      const Term conjunct = ~args[position - 1];
      stack_.push_back({conjunct, proof_.rup({conjunct}, {fact.unit, proof_.definition(fact.formula, position)})});
    }
    proof_.release(fact.unit);
  }
  met_.clear_scope();
  return conjuncts;
}

std::vector<Fact> Simplifier::simplify(std::vector<Fact> facts) {
  for (Fact& fact : facts) {
    const Rewrite simple = rewriter_.rewrite(fact.formula);
    if (simple.result == fact.formula) continue;
    const ClauseId unit =
        simple.result == kTrue ? kNoClause : proof_.congruence({simple.result}, {fact.unit, simple.proof}, {});
    proof_.release(fact.unit);
    fact = {simple.result, unit};
  }
  return split(facts);
}

}  // namespace probant
