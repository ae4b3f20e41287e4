#include "solver/engine/portfolio/mbqi/cases.hpp"

#include <algorithm>

#include "solver/terms/replacement.hpp"

namespace probant::mbqi {

namespace {

constexpr int kMaxCaseVisits = 200;  // it recurses over them

class CaseReader {
 public:
  CaseReader(TermTable& terms, Term head) : terms_(terms), head_(head) {}

  /// A value of the head that makes the formula true, or none.
  Term read(Term formula, Term otherwise) {
    if (++visits_ > kMaxCaseVisits) return {};
    if (formula.positive() == head_) return truth(!formula.negated());
    const auto args = terms_.args(formula);
    const Op op = terms_.op(formula);
    if (op == Op::Equal && !formula.negated() && std::ranges::count(args, head_) == 1)
      return args[args[0] == head_ ? 1 : 0];
    if (op == Op::Or) return formula.negated() ? read_conjuncts(args, otherwise) : read_disjuncts(args, otherwise);
    if (op != Op::Ite) return {};
    const Term first = read(args[1] ^ formula.negated(), otherwise);
    const Term second = read(args[2] ^ formula.negated(), otherwise);
    return first.valid() && second.valid() ? terms_.ite(args[0], first, second) : Term();
  }

 private:
  Term read_conjuncts(Terms negated, Term otherwise) {
    Term value;
    for (auto conjunct = negated.rbegin(); conjunct != negated.rend(); ++conjunct) {
      if (const Term own = read(~*conjunct, value.valid() ? value : otherwise); own.valid()) value = own;
    }
    return value;
  }

  Term read_disjuncts(Terms disjuncts, Term otherwise) {
    for (const Term disjunct : disjuncts) {
      const Term value = read(disjunct, otherwise);
      if (!value.valid()) continue;
      std::vector<Term> excuses(disjuncts.begin(), disjuncts.end());
      std::erase(excuses, disjunct);
      return terms_.ite(terms_.make_or(excuses), otherwise, value);
    }
    return {};
  }

  TermTable& terms_;
  Term head_;
  int visits_ = 0;
};

}  // namespace

std::optional<Cases> as_cases(TermTable& terms, Term formula) {
  if (formula.negated() || terms.op(formula) != Op::Forall || terms.has_quantifier(body_of(terms, formula)))
    return std::nullopt;
  for (const Term head : subterms(terms, {body_of(terms, formula)})) {
    if (!is_head(terms, head, formula)) continue;
    const Term otherwise = terms.call(terms.declare("@otherwise", {}, terms.sort(head)), {});
    if (const Term body = CaseReader(terms, head).read(body_of(terms, formula), otherwise); body.valid())
      return Cases{{head, body}, otherwise};
  }
  return std::nullopt;
}

}  // namespace probant::mbqi
