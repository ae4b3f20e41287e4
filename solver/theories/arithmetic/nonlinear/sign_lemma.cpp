#include "solver/theories/arithmetic/nonlinear/sign_lemma.hpp"

#include <algorithm>
#include <array>

namespace probant::arithmetic {

namespace {

using proof::Tag;

/// That a polynomial is positive, or not negative.
struct Sign {
  LinearForm form;
  Rational unit;  // by which the literal's sum was divided
  Term literal;
};

Sign sign_of(TermTable& terms, Encoder& encoder, const Polynomial& polynomial, bool strict) {
  Sign sign{linearise(terms, polynomial), 0, {}};
  Sum sum = encoder.add_leaves(sign.form.monomials);
  sign.unit = make_primitive(sum);
  sign.literal = ~encoder.at_most(sum, DeltaRational(-sign.form.constant / sign.unit, strict ? 0 : -1));
  return sign;
}

ClauseId prove(Context& context, Terms clause, const std::array<Sign, 3>& signs, bool strict) {
  TermTable& terms = context.terms;
  ProofLog& log = context.proof;
  const Sign& result = signs[2];
  const bool integral = std::all_of(result.form.monomials.begin(), result.form.monomials.end(),
                                    [&](const Monomial& part) { return terms.sort(part.leaf) == Sort::Int; });
  const Sort sort = integral ? Sort::Int : Sort::Real;
  const auto spell = [&](const Sign& sign) {
    return context.forms.make_term(sign.form.monomials, sign.form.constant, sort);
  };
  const Term zero = terms.make_number(0, sort);
  const auto positive = [&](Term term) { return strict ? terms.less(zero, term) : terms.less_equal(zero, term); };
  const Term left = spell(signs[0]);
  const Term right = spell(signs[1]);
  const Term product = terms.multiply({left, right});
  const Term expanded = spell(result);
  const Term at_most = terms.less_equal(product, expanded);
  const ClauseId equal = log.axiom(Tag::Polynomial, {terms.equal(product, expanded)}, {}, {product, expanded});
  const std::array steps = {
      log.farkas({~signs[0].literal, positive(left)}, {}, {1, 1}),
      log.farkas({~signs[1].literal, positive(right)}, {}, {1, 1}),
      log.axiom(Tag::Antisymmetry, {at_most}, {equal}, {product, expanded}),
      log.farkas({result.literal, ~positive(product), ~at_most}, {}, {result.unit, 1, gcd(result.unit, 1)}),
  };
  const ClauseId id = log.axiom(Tag::ProductSign, clause, {steps[0], steps[1], steps[2], steps[3]}, {left, right});
  log.release(equal);
  log.release_all(steps);
  return id;
}

}  // namespace

void add_all_signs(const Polynomial& left, const Polynomial& right, std::vector<SignLemma>& lemmas) {
  for (const Polynomial& first : {left, -left}) {
    for (const Polynomial& second : {right, -right})
      lemmas.insert(lemmas.end(), {{first, second, false}, {first, second, true}});
  }
}

void add_sign_lemma(Context& context, Encoder& encoder, const SignLemma& lemma) {
  const auto& [left, right, strict] = lemma;
  const std::array signs = {sign_of(context.terms, encoder, left, strict),
                            sign_of(context.terms, encoder, right, strict),
                            sign_of(context.terms, encoder, left * right, strict)};
  const std::array clause = {~signs[0].literal, ~signs[1].literal, signs[2].literal};
  context.add_lemma(clause, context.proof.enabled() ? prove(context, clause, signs, strict) : kNoClause);
}

}  // namespace probant::arithmetic
