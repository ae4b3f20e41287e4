#include "solver/theories/quantifiers/relevancy.hpp"

#include <algorithm>

namespace probant::quantifiers {

void Relevancy::clear() {
  if (++stamp_ == 0) {
    stamps_.clear();
    stamp_ = 1;
  }
  met_.clear();
  quantifiers_.clear();
}

Term Relevancy::value(Term formula) const {
  if (formula.positive() == kTrue) return formula;
  const Lit lit = context_.find_literal(formula);
  const sat::Value value = lit.valid() ? context_.sat.value(lit) : sat::Value::Unassigned;
  return value == sat::Value::Unassigned ? Term() : truth(value == sat::Value::True);
}

void Relevancy::mark(Term root, Generation generation) {
  if (stamps_.size() < terms_.size()) stamps_.resize(terms_.size() + terms_.size() / 4);
  for (stack_.assign(1, root); !stack_.empty();) {
    const Term term = stack_.back();
    stack_.pop_back();
    if (std::exchange(stamps_[term.index()], stamp_) == stamp_) continue;
    if (generation < generations_[term]) generations_.set(term, generation);
    visit(term);
  }
}

/// Goes on to a term of any sort and value.
void Relevancy::follow(Term term) {
  if (is_relevant(term)) return;
  if (terms_.sort(term) != Sort::Bool) return stack_.push_back(term);
  if (const Term known = value(term); known.valid()) {
    stack_.push_back(term ^ (known == kFalse));
  } else if (context_.options.relevancy == 0) {
    stack_.push_back(term);
  }
}

void Relevancy::visit(Term term) {
  const Op op = terms_.op(term);
  const auto args = terms_.args(term);
  const bool selective = context_.options.relevancy != 0;
  if (op == Op::Forall || op == Op::Par) {
    if (value(term) == kTrue) quantifiers_.push_back(term);
  } else if (op == Op::Or && selective) {
    if (term.negated()) {
      for (auto arg = args.rbegin(); arg != args.rend(); ++arg) stack_.push_back(~*arg);
    } else if (const Term chosen = choose_disjunct(term); chosen.valid()) {
      stack_.push_back(chosen);
    }
  } else {
    const bool connective = op == Op::Or || ((op == Op::Ite || op == Op::Equal) && terms_.sort(args[1]) == Sort::Bool);
    if (!connective) met_.push_back(term.positive());
    if (const Term condition = op == Op::Ite && selective ? value(args[0]) : Term(); condition.valid()) {
      follow(args[0]);
      follow(args[condition == kTrue ? 1 : 2]);
    } else if (op != Op::Choice) {
      std::for_each(args.rbegin(), args.rend(), [&](Term arg) { follow(arg); });
    }
  }
}

/// A true argument that is relevant already, or else the one that has been true longest, which will change least often.
Term Relevancy::choose_disjunct(Term disjunction) {
  Term best;
  std::uint64_t best_rank = UINT64_MAX;
  for (nested_.assign(1, disjunction); !nested_.empty();) {
    const Term part = nested_.back();
    nested_.pop_back();
    for (const Term arg : terms_.args(part)) {
      const Lit lit = context_.find_literal(arg);
      if (!lit.valid()) {
        // The clause form has taken it into its parent, which alone uses it.
        const bool inner = !arg.negated() && terms_.op(arg) == Op::Or;
        if (inner && std::exchange(stamps_[arg.index()], stamp_) != stamp_) nested_.push_back(arg);
        continue;
      }
      if (context_.sat.value(lit) != sat::Value::True) continue;
      if (is_relevant(arg)) return arg;
      const std::uint64_t rank =
          2 * std::uint64_t{context_.sat.level(lit.var())} + (terms_.has_quantifier(arg) ? 1 : 0);
      if (rank < best_rank) {
        best = arg;
        best_rank = rank;
      }
    }
  }
  return best;
}

}  // namespace probant::quantifiers
