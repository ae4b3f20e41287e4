#include "solver/theories/quantifiers/relevancy.hpp"

#include <algorithm>

namespace probant::quantifiers {

Term Relevancy::value(Term formula) const {
  if (formula.positive() == kTrue) return formula;
  const Lit lit = context_.find_literal(formula);
  const sat::Value value = lit.valid() ? context_.sat.value(lit) : sat::Value::Unassigned;
  return value == sat::Value::Unassigned ? Term() : truth(value == sat::Value::True);
}

/// A formula that has no literal is not waiting for a value.
bool Relevancy::is_unassigned(Term formula) const {
  const Lit lit = context_.find_literal(formula);
  return lit.valid() && context_.sat.value(lit) == sat::Value::Unassigned;
}

void Relevancy::mark(Term root, Generation generation) {
  generation_ = generation;
  terms_.sort(root) == Sort::Bool ? follow_true(root) : follow(root);
  walk();
}

/// Returns whether that pending term is done.
bool Relevancy::resume(std::size_t place) {
  const auto [term, generation, kind] = pending_[place];
  if (kind == Pending::Done) return true;
  if (kind == Pending::Formula && is_unassigned(term)) return false;
  generation_ = generation;
  if (kind == Pending::Formula) {
    follow(term);
  } else if (!follow_branch(term)) {
    return false;
  }
  done_.emplace_back(place, std::exchange(pending_[place].kind, Pending::Done));
  walk();
  return true;
}

void Relevancy::resume() {
  // The walk may lengthen the list, with terms that it has just found stuck.
  for (std::size_t next = first_open_, end = pending_.size(); next < end; ++next) resume(next);
  while (first_open_ < pending_.size() && pending_[first_open_].kind == Pending::Done) ++first_open_;
}

Lit Relevancy::next_split() {
  while (first_open_ < pending_.size() && resume(first_open_)) ++first_open_;
  if (first_open_ == pending_.size()) return {};
  const auto [term, generation, kind] = pending_[first_open_];
  if (kind == Pending::Branches && terms_.op(term) == Op::Or) return choose_disjunct();
  return context_.sat.saved_phase(context_.find_literal(kind == Pending::Formula ? term : terms_.arg(term, 0)).var());
}

/// One that was true before, if possible, and then one that brings no quantifier. To force one that was false would
/// make terms equal by accident, and those feed matching loops.
Lit Relevancy::choose_disjunct() const {
  const auto saved = [&](Lit lit) { return context_.sat.saved_phase(lit.var()); };
  const auto merit = [&](Lit lit) { return std::pair(saved(lit) == lit, !terms_.has_quantifier(context_.term(lit))); };
  return saved(*std::ranges::max_element(open_disjuncts_, {}, merit));
}

void Relevancy::set_relevant(Term term) {
  relevant_.set(term, 1);
  marked_.push_back(term);
}

void Relevancy::walk() {
  while (!stack_.empty()) {
    const Term term = stack_.back();
    stack_.pop_back();
    if (is_relevant(term)) continue;
    set_relevant(term);
    if (generation_ < generations_[term]) generations_.set(term, generation_);
    visit(term);
  }
}

/// Goes on to a term of any sort and value.
void Relevancy::follow(Term term) {
  if (is_relevant(term)) return;
  if (terms_.sort(term) != Sort::Bool) return stack_.push_back(term);
  if (const Term known = value(term); known.valid()) {
    stack_.push_back(term ^ (known == kFalse));
  } else if (context_.options.relevancy == 0 || is_unassigned(term)) {
    follow_true(term);
  }
}

/// Goes on to a formula that holds even if it has no literal.
void Relevancy::follow_true(Term formula) {
  if (is_relevant(formula)) return;
  if (is_unassigned(formula)) return pending_.push_back({formula, generation_, Pending::Formula});
  stack_.push_back(formula);
}

void Relevancy::visit(Term term) {
  const Op op = terms_.op(term);
  const auto args = terms_.args(term);
  const bool selective = context_.options.relevancy != 0;
  if (op == Op::Forall || op == Op::Par) {
    if (value(term) == kTrue) quantifiers_.push_back(term);
    return;
  }
  const bool connective = op == Op::Or || ((op == Op::Ite || op == Op::Equal) && terms_.sort(args[1]) == Sort::Bool);
  if (!connective) met_.push_back(term.positive());
  if (selective && op == Op::Or && term.negated()) {
    std::for_each(args.rbegin(), args.rend(), [&](Term arg) { follow_true(~arg); });
  } else if (selective && (op == Op::Or || op == Op::Ite)) {
    if (!follow_branch(term)) pending_.push_back({term, generation_, Pending::Branches});
  } else if (op != Op::Choice) {
    std::for_each(args.rbegin(), args.rend(), [&](Term arg) { follow(arg); });
  }
}

/// For an `ite` or a true `or`. Returns false if the assignment has not chosen yet.
bool Relevancy::follow_branch(Term term) {
  if (terms_.op(term) == Op::Or) return follow_disjunct(term);
  const auto args = terms_.args(term);
  if (is_unassigned(args[0])) return false;
  const Term condition = value(args[0]);
  follow(args[0]);
  if (condition != kTrue) follow(args[2]);
  if (condition != kFalse) follow(args[1]);
  return true;
}

/// Takes a true argument that is relevant already, or else the one that has been true longest, which will change least
/// often.
bool Relevancy::follow_disjunct(Term disjunction) {
  const std::size_t marked = marked_.size();
  Term best;
  std::uint64_t best_rank = UINT64_MAX;
  open_disjuncts_.clear();
  for (nested_.assign(1, disjunction); !nested_.empty();) {
    const Term part = nested_.back();
    nested_.pop_back();
    for (const Term arg : terms_.args(part)) {
      const Lit lit = context_.find_literal(arg);
      if (!lit.valid()) {
        // The clause form has taken it into its parent, which alone uses it.
        if (arg.negated() || terms_.op(arg) != Op::Or || is_relevant(arg)) continue;
        set_relevant(arg);
        nested_.push_back(arg);
        continue;
      }
      if (context_.sat.value(lit) == sat::Value::Unassigned) open_disjuncts_.push_back(lit);
      if (context_.sat.value(lit) != sat::Value::True) continue;
      if (is_relevant(arg)) return true;
      const std::uint64_t rank =
          2 * std::uint64_t{context_.sat.level(lit.var())} + (terms_.has_quantifier(arg) ? 1 : 0);
      if (rank < best_rank) {
        best = arg;
        best_rank = rank;
      }
    }
  }
  if (best.valid()) stack_.push_back(best);
  if (best.valid() || open_disjuncts_.empty()) return true;
  unmark_from(marked);
  return false;
}

void Relevancy::unmark_from(std::size_t count) {
  for (; marked_.size() > count; marked_.pop_back()) relevant_.set(marked_.back(), 0);
}

void Relevancy::open_level() {
  levels_.push_back({marked_.size(), met_.size(), quantifiers_.size(), pending_.size(), done_.size(), first_open_});
}

void Relevancy::close_level() {
  const Level level = levels_.back();
  levels_.pop_back();
  unmark_from(level.marked);
  met_.resize(level.met);
  quantifiers_.resize(level.quantifiers);
  for (; done_.size() > level.done; done_.pop_back()) pending_[done_.back().first].kind = done_.back().second;
  pending_.resize(level.pending);
  first_open_ = level.first_open;
}

}  // namespace probant::quantifiers
