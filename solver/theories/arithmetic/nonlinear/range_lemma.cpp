#include "solver/theories/arithmetic/nonlinear/range_lemma.hpp"

#include <algorithm>
#include <cassert>

#include "solver/base/algebra/roots.hpp"
#include "solver/theories/arithmetic/nonlinear/polynomial.hpp"

namespace probant::arithmetic {

namespace {

using proof::Tag;

/// The least value in the range, or its bound.
Rational start_of(const TermTable& terms, const RangeLemma& lemma) {
  return *lemma.above + (terms.sort(lemma.leaf) == Sort::Int ? 1 : 0);
}

/// The Lₖ; or none, if they do not show the lemma.
std::vector<Rational> bracket_bounds(const TermTable& terms, const RangeLemma& lemma, Watch watch) {
  if (!lemma.above && !lemma.up_to) return {};
  const Rational origin = lemma.above ? start_of(terms, lemma) : *lemma.up_to;
  std::vector<Rational> bounds = algebra::moved(lemma.polynomial, origin, lemma.above ? 1 : -1, watch);
  for (std::size_t k = bounds.size() - 1; k > 0; --k) {
    if (bounds[k].sign() >= 0) continue;
    if (!lemma.above || !lemma.up_to) return {};
    bounds[k - 1].add_product(bounds[k], *lemma.up_to - origin);
  }
  return bounds[0].sign() > 0 ? bounds : std::vector<Rational>();
}

/// A short number near the middle.
Rational cut_of(const TermTable& terms, const RangeLemma& lemma, Watch watch) {
  const auto& [leaf, polynomial, above, up_to] = lemma;
  if (!above && !up_to) return 0;
  if (!above || !up_to) return above ? (*above + above->abs()).floor() + 2 : (*up_to - up_to->abs()).floor() - 1;
  if (terms.sort(leaf) == Sort::Int) return ((*above + *up_to) / 2).floor();
  const algebra::Root lower((*above * 2 + *up_to) / 3);
  const algebra::Root upper((*above + *up_to * 2) / 3);
  return simple_between(&lower, &upper, watch);
}

/// `ends` are the literals that put the leaf outside the range, and `claim` has the polynomial in `form`.
ClauseId prove_range(Context& context, const RangeLemma& lemma, std::vector<Term> ends, Term claim,
                     const LinearForm& form) {
  TermTable& terms = context.terms;
  ProofLog& log = context.proof;
  const auto number = [&](const Rational& value) { return terms.make_number(value, Sort::Real); };
  const auto not_negative = [&](Term term) { return terms.less_equal(number(0), term); };
  const auto unit = [](const LinearForm& of) {
    Rational result;
    for (const Monomial& part : of.monomials) result = gcd(result, part.coefficient);
    return result;
  };
  const Term leaf = terms.to_real(lemma.leaf);
  std::vector<Term> distances;  // from the ends; the first is t
  if (lemma.above) distances.push_back(terms.subtract({leaf, number(start_of(terms, lemma))}));
  if (lemma.up_to) distances.push_back(terms.subtract({number(*lemma.up_to), leaf}));
  std::vector<ClauseId> steps;
  for (std::size_t end = 0; end < ends.size(); ++end) {
    steps.push_back(log.farkas({ends[end], not_negative(distances[end])}, {}, {1, 1}));
  }
  const auto with_ends = [&](Term literal) {
    std::vector<Term> clause = {literal};
    clause.insert(clause.end(), ends.begin(), ends.end());
    return clause;
  };

  const std::vector<Rational> bounds = bracket_bounds(terms, lemma, {});
  Term excess;  // of a bracket over its bound
  for (std::size_t k = bounds.size() - 1; k > 0; --k) {
    const std::size_t end = bounds[k].sign() < 0 ? 1 : 0;
    std::vector<Term> parts = {terms.multiply({number(bounds[k].abs()), distances[end]})};
    ClauseId product = kNoClause;
    if (excess.valid()) {
      parts.push_back(terms.multiply({distances[0], excess}));
      product = log.axiom(Tag::ProductSign, with_ends(not_negative(parts[1])), {steps[0], steps.back()},
                          {distances[0], excess});
      steps.push_back(product);
    }
    excess = terms.add(parts);
    // The facts are the denied claim and ends, and then what the hints give.
    std::vector<Rational> multipliers(1 + ends.size());
    multipliers[0] = unit(context.forms.form(excess));
    multipliers.push_back(bounds[k].abs());
    if (product != kNoClause) multipliers.emplace_back(1);
    steps.push_back(log.farkas(with_ends(not_negative(excess)), {steps[end], product}, multipliers));
  }

  const ClauseId last = steps.back();
  const Term nested = terms.add({excess, number(bounds[0])});
  const Term expanded = context.forms.make_term(form.monomials, form.constant, Sort::Real);
  const Term at_most = terms.less_equal(nested, expanded);
  steps.push_back(log.axiom(Tag::Polynomial, {terms.equal(nested, expanded)}, {}, {nested, expanded}));
  steps.push_back(log.axiom(Tag::Antisymmetry, {at_most}, {steps.back()}, {nested, expanded}));
  steps.push_back(
      log.farkas({claim, ~not_negative(excess), ~at_most}, {},
                 {unit(form), unit(context.forms.form(excess)), unit(context.forms.difference(nested, expanded))}));
  const ClauseId id = log.rup(with_ends(claim), {last, steps[steps.size() - 2], steps.back()});
  log.release_all(steps);
  return id;
}

}  // namespace

void cut_into_pieces(const TermTable& terms, const RangeLemma& whole, std::vector<RangeLemma>& pieces, Watch watch) {
  assert(whole.polynomial.size() > 2);
  for (std::vector<RangeLemma> pending = {whole}; !pending.empty();) {
    RangeLemma piece = std::move(pending.back());
    pending.pop_back();
    if (!bracket_bounds(terms, piece, watch).empty()) {
      pieces.push_back(std::move(piece));
      continue;
    }
    const Rational cut = cut_of(terms, piece, watch);
    pending.push_back({piece.leaf, piece.polynomial, cut, piece.up_to});
    pending.push_back({piece.leaf, piece.polynomial, piece.above, cut});
  }
}

void add_range_lemma(Context& context, Encoder& encoder, const RangeLemma& lemma) {
  const Sum leaf = encoder.add_leaves(std::array{Monomial{lemma.leaf, 1}});
  std::vector<Term> clause;
  if (lemma.above) clause.push_back(encoder.at_most(leaf, *lemma.above));
  if (lemma.up_to) clause.push_back(~encoder.at_most(leaf, *lemma.up_to));
  const LinearForm form = linearise(context.terms, in_leaf(lemma.polynomial, lemma.leaf));
  Sum sum = encoder.add_leaves(form.monomials);
  const Rational unit = make_primitive(sum);
  const Term claim = ~encoder.at_most(sum, -form.constant / unit);
  const ClauseId id = context.proof.enabled() ? prove_range(context, lemma, clause, claim, form) : kNoClause;
  clause.push_back(claim);
  context.add_lemma(clause, id);
}

}  // namespace probant::arithmetic
