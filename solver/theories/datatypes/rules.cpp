#include "solver/theories/datatypes/rules.hpp"

#include <vector>

#include "solver/terms/composite.hpp"

namespace probant::datatypes {

using proof::Tag;

/// (s (C ... a ...)) → a; (= (C ...) (D ...)) → false.
Rewrite DatatypeRules::step(Term term) {
  if (terms_.op(term) == Op::Selector) {
    const Term field = own_field(terms_, term, terms_.arg(term, 0));
    return field.valid() ? Rewrite{field, prove_field(term)} : Rewrite{term};
  }
  if (terms_.op(term) != Op::Equal) return {term};
  const auto sides = terms_.args(term);
  if (terms_.op(sides[0]) != Op::Construct || terms_.op(sides[1]) != Op::Construct) return {term};
  if (terms_.symbol(sides[0]) == terms_.symbol(sides[1])) return to_fields(term);
  return context_.prover.to_constant(term, false, proof_.axiom(Tag::Clash, {~term}, {}, sides));
}

ClauseId DatatypeRules::prove_field(Term field) {
  if (!proof_.enabled()) return kNoClause;
  return proof_.axiom(Tag::Field, {terms_.equal(field, own_field(terms_, field, terms_.arg(field, 0)))}, {}, {field});
}

/// (= (C a ...) (C b ...)) → (and (= a b) ...).
Rewrite DatatypeRules::to_fields(Term equation) {
  const auto sides = terms_.args(equation);
  std::vector<Term> parts;
  std::vector<ClauseId> steps;
  for (std::uint32_t position = 0; position < terms_.args(sides[0]).size(); ++position) {
    if (terms_.arg(sides[0], position) == terms_.arg(sides[1], position)) continue;
    parts.push_back(terms_.equal(terms_.arg(sides[0], position), terms_.arg(sides[1], position)));
    if (!proof_.enabled()) continue;
    const Term left = make_selector(terms_, terms_.symbol(sides[0]), position, sides[0]);
    const Term right = make_selector(terms_, terms_.symbol(sides[1]), position, sides[1]);
    const ClauseId first = prove_field(left);
    const ClauseId second = prove_field(right);
    steps.push_back(proof_.congruence({~equation, parts.back()}, {first, second}, {left, right}));
    proof_.release_all({first, second});
  }
  const Term result = terms_.make_and(parts);
  if (!proof_.enabled()) return {result};
  std::vector<proof::Hint> hints(steps.begin(), steps.end());
  if (parts.size() > 1) hints.push_back(proof_.definition(result));
  const ClauseId forward = proof_.rup({~equation, result}, hints);
  const ClauseId backward = proof_.congruence({equation, ~result}, std::span(hints).subspan(steps.size()), sides);
  proof_.release_all(steps);
  return context_.prover.by_implications(equation, result, forward, backward);
}

std::unique_ptr<Rules> make_rules(RewriteContext& context) { return std::make_unique<DatatypeRules>(context); }

}  // namespace probant::datatypes
