#include "solver/engine/portfolio/mbqi/implicant.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "solver/terms/walk.hpp"

namespace probant::mbqi {

namespace {

class ImplicantWalk {
 public:
  ImplicantWalk(TermTable& terms, Model& model, const std::function<bool(Term)>& is_costly)
      : terms_(terms), model_(model), is_costly_(is_costly) {}

  std::vector<Term> run(Terms formulas) {
    for (goals_.assign(formulas.rbegin(), formulas.rend()); !goals_.empty();) {
      const Term goal = goals_.back();
      goals_.pop_back();
      if (goal.positive() != kTrue && met_.insert(goal.code()).second) visit(goal);
    }
    return std::move(literals_);
  }

 private:
  bool holds(Term formula) { return model_.evaluate(formula) == kTrue; }
  /// Makes it a goal with the sign under which it holds, and returns its value.
  bool settle(Term formula) {
    const bool value = holds(formula);
    goals_.push_back(formula ^ !value);
    return value;
  }

  void visit(Term goal) {
    const auto args = terms_.args(goal);
    const Op op = terms_.op(goal);
    if (op == Op::Or && goal.negated()) {
      for (const Term arg : args) goals_.push_back(~arg);
    } else if (op == Op::Or) {
      const auto merit = [&](Term arg) {
        return !holds(arg) ? 0 : met_.contains(arg.code()) ? 3 : is_costly_(arg) ? 1 : 2;
      };
      goals_.push_back(*std::ranges::max_element(args, {}, merit));
    } else if (op == Op::Ite) {
      settle(args[settle(args[0]) ? 1 : 2]);
    } else if (op == Op::Equal && terms_.sort(args[0]) == Sort::Bool) {
      for (const Term arg : args) settle(arg);
    } else if (op == Op::Distinct) {
      visit_distinct(goal);
    } else {
      for (const Term arg : args) resolve_below(arg);
      literals_.push_back(rebuild(goal.positive()) ^ goal.negated());
    }
  }

  void visit_distinct(Term goal) {
    const auto args = terms_.args(goal);
    for (std::size_t second = 1; second < args.size(); ++second) {
      for (const Term first : args.first(second)) {
        const Term equality = terms_.equal(first, args[second]);
        if (goal.negated() && !holds(equality)) continue;
        settle(equality);
        if (goal.negated()) return;
      }
    }
  }

  [[nodiscard]] Term image(Term term) const { return resolved_.at(term.index()) ^ term.negated(); }
  Term rebuild(Term term) {
    std::vector<Term> args;
    for (const Term arg : terms_.args(term)) args.push_back(image(arg));
    return args.empty() ? term : terms_.rebuild(term, args);
  }

  void resolve_below(Term root) {
    const auto needed = [&](Term term) {
      if (terms_.sort(term) == Sort::Bool) return std::span<const Term>();
      if (terms_.op(term) != Op::Ite) return terms_.args(term);
      return terms_.args(term).subspan(settle(terms_.arg(term, 0)) ? 1 : 2, 1);
    };
    const auto resolve = [&](Term term) {
      const Term result = terms_.sort(term) == Sort::Bool ? truth(settle(term))
                          : terms_.op(term) == Op::Ite    ? image(needed(term)[0])
                                                          : rebuild(term);
      resolved_.emplace(term.index(), result);
    };
    walk_up(
        root, stack_, [&](Term term) { return resolved_.contains(term.index()); }, needed, resolve);
  }

  TermTable& terms_;
  Model& model_;
  const std::function<bool(Term)>& is_costly_;
  std::vector<Term> goals_;
  std::vector<Term> literals_;
  std::vector<Term> stack_;
  std::unordered_set<std::uint32_t> met_;
  std::unordered_map<std::uint32_t, Term> resolved_;
};

}  // namespace

std::vector<Term> implicant(TermTable& terms, Model& model, Terms formulas,
                            const std::function<bool(Term)>& is_costly) {
  return ImplicantWalk(terms, model, is_costly).run(formulas);
}

}  // namespace probant::mbqi
