#include "solver/terms/definitions.hpp"

#include <algorithm>

#include "solver/terms/composite.hpp"
#include "solver/terms/walk.hpp"

namespace probant {

namespace {

/// In the lexicographic order, where an integer descends to 0 and a record to its fields.
Term is_smaller_measure(TermTable& terms, Terms smaller, Terms greater) {
  Term result = kFalse;
  for (std::size_t place = greater.size(); place-- > 0;) {
    const Term whole = greater[place];
    const Term next = smaller[place];
    Term less = kTrue;
    Term part = next;
    for (; part != whole && !part.negated() && terms.op(part) == Op::Selector; part = terms.arg(part, 0))
      less = terms.make_and({make_test(terms, constructor_of(terms, terms.symbol(part)), terms.arg(part, 0)), less});
    if (part != whole || next == whole) less = kFalse;
    if (terms.sort(whole) == Sort::Int && terms.sort(next) == Sort::Int)
      less = terms.make_and({terms.less_equal(terms.make_number(0, Sort::Int), whole), terms.less(next, whole)});
    const Term same = terms.sort(whole) == terms.sort(next) ? terms.equal(next, whole) : kFalse;
    result = terms.make_or({less, terms.make_and({same, result})});
  }
  return result;
}

}  // namespace

Spine split_spine(const TermTable& terms, Term application) {
  std::vector<Term> indices;
  for (; terms.op(application) == Op::Select; application = terms.arg(application, 0))
    indices.push_back(terms.arg(application, 1));
  Spine spine{application, {terms.args(application).begin(), terms.args(application).end()}};
  spine.args.insert(spine.args.end(), indices.rbegin(), indices.rend());
  return spine;
}

Term for_all_arguments(TermTable& terms, const TermDefinition& definition, Term formula) {
  std::vector<Term> parts = split_spine(terms, definition.head).args;
  parts.push_back(formula);
  return parts.size() == 1 ? formula : terms.make(Op::Forall, Sort::Bool, parts);
}

bool is_head(const TermTable& terms, Term term, Term forall) {
  if (term.negated() || terms.op(term) != Op::Call ||
      !std::ranges::equal(terms.args(term), variables_of(terms, forall)))
    return false;
  const SymbolInfo& info = terms.info(terms.symbol(term));
  return !terms.is_generic(info.range) &&
         std::ranges::none_of(info.domain, [&](Sort sort) { return terms.is_generic(sort); });
}

std::optional<TermDefinition> as_definition(const TermTable& terms, Term formula) {
  if (formula.negated() || terms.op(formula) != Op::Forall) return std::nullopt;
  const Term equation = body_of(terms, formula);
  if (equation.negated() || terms.op(equation) != Op::Equal || terms.has_quantifier(equation)) return std::nullopt;
  for (const std::uint32_t side : {0U, 1U}) {
    const Term head = terms.arg(equation, side);
    if (is_head(terms, head, formula)) return TermDefinition{head, terms.arg(equation, 1 - side)};
  }
  return std::nullopt;
}

Term duties_of_calls(TermTable& terms, Term root, const std::function<Term(Term call)>& duty_of) {
  const auto both = [&](Term a, Term b) { return a == kTrue ? b : b == kTrue ? a : terms.make_and({a, b}); };
  const auto unless = [&](Term excuse, Term duty) { return duty == kTrue ? kTrue : terms.make_or({excuse, duty}); };
  std::unordered_map<std::uint32_t, Term> duties;
  bool is_under_quantifier = false;
  const auto visit = [&](Term term) {
    const auto args = terms.args(term);
    const Op op = terms.op(term);
    Term duty = kTrue;
    for (std::size_t place = args.size(); place-- > 0;) {
      Term own = duties.at(args[place].index());
      if (op == Op::Ite && place > 0) own = unless(args[0] ^ (place == 1), own);
      duty = both(own, op == Op::Or ? unless(args[place], duty) : duty);
    }
    if (duty != kTrue && is_opaque(op)) is_under_quantifier = true;
    if (const Term own = op == Op::Call ? duty_of(term) : Term(); own.valid()) duty = both(duty, own);
    duties.emplace(term.index(), duty);
  };
  std::vector<Term> stack;
  walk_up(
      terms, root, stack, [&](Term term) { return duties.contains(term.index()); }, visit);
  return is_under_quantifier ? Term() : duties.at(root.index());
}

Term descent_condition(TermTable& terms, const DefinitionGroup& group, const TermDefinition& caller) {
  Substitution substitution(terms);
  const Term duties = duties_of_calls(terms, caller.body, [&](Term call) {
    const auto callee = std::ranges::find(group, terms.symbol(call),
                                          [&](const TermDefinition& member) { return defined_symbol(terms, member); });
    if (callee == group.end()) return Term();
    std::vector<Term> measure = callee->measure;
    for (Term& part : measure) part = substitution.open(part, terms.args(call));
    return is_smaller_measure(terms, measure, caller.measure);
  });
  return duties == kTrue ? kTrue : for_all_arguments(terms, caller, duties);
}

}  // namespace probant
