#include "solver/theories/rewriting/rewrite.hpp"

#include <array>

namespace probant {

using proof::Hint;
using proof::Tag;
using Literals = Span<proof::Literal>;

proof::Literal RewriteProver::equality(Term from, Term to) {
  const std::array sides = {proof_.literal(from), proof_.literal(to)};
  return proof_.writer().apply(proof::Operator::Equal, sides);
}

Rewrite RewriteProver::by_congruence(Term from, Term to, Hints hints, Terms pairs) {
  if (!proof_.enabled()) return {to};
  pairs_.clear();
  for (const Term term : pairs) pairs_.push_back(proof_.literal(term));
  return {to, proof_.writer().derive(Tag::Congruence, Literals{equality(from, to)}, hints, pairs_)};
}

Rewrite RewriteProver::by_condition(Term from, Term to, Term condition, Terms pairs_if_true, Terms pairs_if_false) {
  if (!proof_.enabled()) return {to};
  const ClauseId if_true = proof_.congruence({terms_.equal(from, to), ~condition}, {}, pairs_if_true);
  const ClauseId both = proof_.congruence({terms_.equal(from, to)}, {if_true}, pairs_if_false);
  proof_.release(if_true);
  return {to, both};
}

Rewrite RewriteProver::by_cases(Term from, Term to, Terms connectives, Terms cases) {
  if (!proof_.enabled()) return {to};
  clause_.assign(1, equality(from, to));
  const Hint goal = Hint::definition(clause_[0]);
  // Values flow down from whichever side is known, and then up again.
  hints_.assign(1, goal);
  for (auto part = connectives.rbegin(); part != connectives.rend(); ++part) hints_.push_back(proof_.definition(*part));
  for (const Term part : connectives) hints_.push_back(proof_.definition(part));
  hints_.push_back(goal);
  return {to, refute_cases(cases)};
}

/// Proves `clause_`. The depth of the recursion is the number of cases.
ClauseId RewriteProver::refute_cases(Terms cases) {
  if (cases.empty()) return proof_.writer().rup(clause_, hints_);
  std::array<ClauseId, 2> halves{};
  for (const bool value : {false, true}) {
    clause_.push_back(proof_.literal(cases[0] ^ value));
    halves[value ? 1 : 0] = refute_cases(cases.subspan(1));
    clause_.pop_back();
  }
  const ClauseId whole = proof_.writer().rup(clause_, halves);
  proof_.release_all(halves);
  return whole;
}

Rewrite RewriteProver::by_implications(Term from, Term to, ClauseId forward, ClauseId backward) {
  if (!proof_.enabled()) return {to};
  const proof::Literal goal = equality(from, to);
  const Hint definition = Hint::definition(goal);
  const ClauseId half = proof_.writer().rup(Literals{goal, proof_.literal(~from)}, Hints{forward, definition});
  const ClauseId whole = proof_.writer().rup(Literals{goal}, Hints{half, backward, definition});
  proof_.release_all({half, forward, backward});
  return {to, whole};
}

Rewrite RewriteProver::to_constant(Term from, bool value, ClauseId unit) {
  const Rewrite rewrite = by_congruence(from, truth(value), {unit}, {});
  proof_.release(unit);
  return rewrite;
}

Rewrite RewriteProver::by_polynomial(Term from, Term to) {
  if (!proof_.enabled()) return {to};
  return {to, proof_.axiom(Tag::Polynomial, {terms_.equal(from, to)}, {}, {from, to})};
}

}  // namespace probant
