#include "solver/engine/portfolio/products/quotients.hpp"

#include "solver/terms/replacement.hpp"

namespace probant::products {

namespace {

/// That `rest` is what a division by `divisor`, which is not 0, leaves over.
Term is_remainder(TermTable& terms, Term rest, Term divisor) {
  const Sort sort = terms.sort(rest);
  const Term zero = terms.make_number(0, sort);
  if (sort == Sort::Real) return terms.equal(rest, zero);
  const Term opposite = terms.multiply({terms.make_number(-1, sort), divisor});
  return terms.make_and(
      {terms.less_equal(zero, rest), terms.make_or({terms.less(rest, divisor), terms.less(rest, opposite)})});
}

}  // namespace

std::vector<Term> without_quotients(TermTable& terms, Terms formulas, bool all) {
  std::map<std::pair<Term, Term>, Term> quotients;
  std::vector<Term> definitions;
  const auto replace = [&](Term original, Terms args) {
    const Term term = args.empty() ? original : terms.rebuild(original, args);
    const Op op = terms.op(term);
    if (!is_division(op)) return term;
    const Term dividend = args[0];
    const Term divisor = args[1];
    if (terms.is_number(divisor) && (!all || op == Op::Divide || terms.number(divisor).is_zero())) return term;
    const Sort sort = terms.sort(term);
    const Term zero = terms.make_number(0, sort);
    const Term by_zero = terms.equal(divisor, zero);
    const auto [place, is_new] = quotients.try_emplace({dividend, divisor});
    if (is_new) place->second = fresh_constant(terms, sort);
    const Term rest = terms.subtract({dividend, terms.multiply({divisor, place->second})});
    if (is_new) definitions.push_back(terms.make_or({by_zero, is_remainder(terms, rest, divisor)}));
    const Term result = op == Op::Modulo ? rest : place->second;
    return terms.is_number(divisor) ? result : terms.ite(by_zero, terms.make(op, sort, {dividend, zero}), result);
  };
  Replacement replacement(terms);
  std::vector<Term> results;
  results.reserve(formulas.size());
  for (const Term formula : formulas)
    results.push_back(replacement.apply(
        formula, [](Term) { return Term(); }, replace));
  results.insert(results.end(), definitions.begin(), definitions.end());
  return results;
}

}  // namespace probant::products
