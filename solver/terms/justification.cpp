#include "solver/terms/justification.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "solver/terms/walk.hpp"

namespace probant {

namespace {

class Supports {
 public:
  Supports(const TermTable& terms, const std::function<Support(Term)>& ask) : terms_(terms), ask_(ask) {}

  Support of(Term formula) {
    walk_up(
        formula, stack_, [&](Term part) { return known_.contains(part); },
        [&](Term part) { return terms_.op(part) == Op::Or ? terms_.args(part) : std::span<const Term>(); },
        [&](Term part) { judge(part); });
    return known_.at(formula);
  }

 private:
  void judge(Term term) {
    terms_.note_work();
    Support holds = ask_(term);
    Support fails = ask_(~term);
    if (terms_.op(term) == Op::Or) {
      Support some_holds = Support::False;
      Support all_fail = Support::Relevant;
      for (const Term arg : terms_.args(term)) {
        some_holds = std::max(some_holds, known_.at(arg));
        all_fail = std::min(all_fail, known_.at(~arg));
      }
      // A literal is tied to its formula only in the direction that some use of it needs.
      if (holds != Support::Relevant && some_holds != Support::Unknown) holds = some_holds;
      if (fails != Support::Relevant && all_fail != Support::Unknown) fails = all_fail;
    }
    known_[term] = holds;
    known_[~term] = fails;
  }

  const TermTable& terms_;
  const std::function<Support(Term)>& ask_;
  std::map<Term, Support> known_;
  std::vector<Term> stack_;
};

}  // namespace

std::vector<Term> justify(const TermTable& terms, Terms formulas, const std::function<Support(Term)>& support_of) {
  Supports supports(terms, support_of);
  std::set<Term> reached;
  for (std::vector<Term> stack(formulas.begin(), formulas.end()); !stack.empty();) {
    const Term formula = stack.back();
    stack.pop_back();
    if (!reached.insert(formula).second) continue;
    const auto args = terms.args(formula);
    if (terms.op(formula) == Op::Ite) {
      const bool is_first = supports.of(args[0]) >= supports.of(~args[0]);
      stack.insert(stack.end(), {args[0] ^ !is_first, args[is_first ? 1 : 2] ^ formula.negated()});
    } else if (terms.op(formula) == Op::Or && formula.negated()) {
      for (const Term arg : args) stack.push_back(~arg);
    } else if (terms.op(formula) == Op::Or) {
      stack.push_back(*std::ranges::max_element(args, {}, [&](Term arg) { return supports.of(arg); }));
    }
  }
  return {reached.begin(), reached.end()};
}

std::vector<Term> justify(const TermTable& terms, Terms formulas, Model& model) {
  return justify(terms, formulas,
                 [&](Term formula) { return model.evaluate(formula) == kTrue ? Support::True : Support::False; });
}

}  // namespace probant
