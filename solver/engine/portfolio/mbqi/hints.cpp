#include "solver/engine/portfolio/mbqi/hints.hpp"

#include <algorithm>

#include "solver/terms/definitions.hpp"
#include "solver/terms/replacement.hpp"

namespace probant::mbqi {

namespace {

constexpr std::size_t kMaxVisits = 100;
constexpr std::size_t kMaxGuards = 16;

class HintSearch {
 public:
  HintSearch(TermTable& terms, LinearForms& forms) : terms_(terms), forms_(forms) {}

  std::vector<Hint> run(Term body) {
    std::vector<Goal> goals{{body, {}}};
    for (std::size_t next = 0; next < std::min(goals.size(), kMaxVisits); ++next) {
      const auto [formula, guards] = goals[next];
      const auto args = terms_.args(formula);
      const Op op = terms_.op(formula);
      for (std::size_t place = 0; place < args.size() && (op == Op::Or || op == Op::Ite); ++place) {
        if (op == Op::Ite && place == 0) continue;
        Goal& goal = goals.emplace_back(Goal{args[place] ^ formula.negated(), guards});
        if (op == Op::Ite) goal.guards.push_back(args[0] ^ (place == 2));
        for (const Term other : op == Op::Or && !formula.negated() ? args : std::span<const Term>()) {
          if (other != args[place] && goal.guards.size() < kMaxGuards) goal.guards.push_back(~other);
        }
      }
      read_literal(formula, guards);
    }
    return std::move(hints_);
  }

 private:
  /// It must hold if the guards do.
  struct Goal {
    Term formula;
    std::vector<Term> guards;
  };

  void read_literal(Term literal, Terms guards) {
    const auto args = terms_.args(literal);
    const Op op = terms_.op(literal);
    if (op != Op::Equal && op != Op::LessEqual) return offer(literal.positive(), truth(!literal.negated()), guards);
    const Sort sort = terms_.sort(args[0]);
    if (!is_numeric(sort)) {
      if (literal.negated() && sort != Sort::Bool) return;
      for (const std::uint32_t side : {0U, 1U})
        offer(args[side].positive(), args[1 - side] ^ (args[side].negated() != literal.negated()), guards);
      return;
    }
    const LinearForm form = forms_.difference(args[0], args[1]);
    for (const auto& [leaf, coefficient] : form.monomials) {
      if (terms_.sort(leaf) != sort || (sort == Sort::Int && coefficient.abs() != 1)) continue;
      std::vector<Monomial> rest;
      for (const Monomial& other : form.monomials) {
        if (other.leaf != leaf) rest.push_back({other.leaf, -other.coefficient / coefficient});
      }
      const Rational constant = ((literal.negated() ? 1 : 0) - form.constant) / coefficient;
      offer(leaf, forms_.make_term(rest, constant, sort), guards);
    }
  }

  void offer(Term head, Term value, Terms guards) {
    const auto [call, args] = split_spine(terms_, head);
    const bool is_array = head != call;
    if (terms_.op(call) != Op::Call || !terms_.is_open(head) || (is_array && args.size() > 1)) return;
    Replacement parameters(terms_);
    std::set<Term> mapped;
    std::vector<std::pair<Term, Term>> others;  // parameters, and what the head has in their place
    for (std::size_t place = 0; place < args.size(); ++place) {
      const Term parameter =
          terms_.make(Op::Bound, terms_.sort(args[place]), {}, static_cast<std::uint32_t>(args.size() - 1 - place));
      if (terms_.op(args[place]) == Op::Variable && mapped.insert(args[place].positive()).second) {
        parameters.set(args[place], parameter);
      } else {
        others.emplace_back(parameter, args[place]);
      }
    }
    const Symbol symbol = terms_.symbol(call);
    const auto fits = [&](Term term) {
      return !terms_.has_quantifier(term) && std::ranges::none_of(subterms(terms_, {term}), [&](Term part) {
        return (terms_.op(part) == Op::Variable && !mapped.contains(part)) ||
               (terms_.op(part) == Op::Call && terms_.symbol(part) == symbol);
      });
    };
    if (mapped.empty() || !fits(value)) return;
    std::vector<Term> conditions;
    for (const auto& [parameter, arg] : others) {
      if (fits(arg)) conditions.push_back(terms_.equal(parameter, parameters.apply(arg)));
    }
    for (const Term guard : guards) {
      if (fits(guard)) conditions.push_back(parameters.apply(guard));
    }
    hints_.push_back({symbol, terms_.make_and(conditions), parameters.apply(value)});
  }

  TermTable& terms_;
  LinearForms& forms_;
  std::vector<Hint> hints_;
};

}  // namespace

std::vector<Hint> find_hints(TermTable& terms, LinearForms& forms, const IndexSets::Shape& shape) {
  return HintSearch(terms, forms).run(shape.body);
}

}  // namespace probant::mbqi
