// Evaluates a closed term from left to right, as far as is needed: a quantifier by going through the values of its
// variables, and a call of a defined function by unfolding.
//
// The variables in scope form a stack, and count up like the digits of a number. Each result comes with its reach: it
// was computed from that many variables, from the bottom. A body that is true is so for all values of those beyond its
// reach, which are therefore skipped.
//
// An array with a definition has no value. It stands for itself, under its stores, and can only be read.
#pragma once

#include "checker/kernel/model.hpp"

namespace probant::check {

/// Takes the `select`s off an application. Returns what is left, and all arguments and indices in order.
inline std::pair<Term, std::vector<Term>> split_spine(const Terms& terms, Term application) {
  std::vector<Term> indices;
  for (; terms.is(application, Op::Select); application = terms.arg(application, 0)) {
    indices.push_back(terms.arg(application, 1));
  }
  std::vector<Term> args = terms.copy_args(application);
  args.insert(args.end(), indices.rbegin(), indices.rend());
  return {application, args};
}

inline constexpr u64 kMaxWork = u64{1} << 30;  // visits to subterms, in one model
inline constexpr u64 kMaxDepth = u64{1} << 24;
inline constexpr u64 kMaxElements = u64{1} << 20;

/// What one model has cost so far, and whether the claims of its steps are settled.
struct Progress {
  u64 visits = 0;
  bool is_settled = false;
};

class LazyEvaluation {
 public:
  LazyEvaluation(Builder& builder, Model& model) : builder_(builder), terms_(builder.terms), model_(model) {}

  Term evaluate(Term root) {
    descend(root);
    while (!pending_.empty()) {
      Pending& top = pending_.back();
      const Term next = terms_[top.term].op == Op::Forall ? next_case(top) : next_argument(top);
      if (next != kNone) {
        descend(next);
        continue;
      }
      if (top.point != kNone) model_.values.set(top.point, value_);
      if (terms_[top.term].loose == 0) model_.values.set(top.term, value_);
      value_ ^= sign_of(top.term);
      reach_ = top.reach;
      digits_.resize(top.digits);
      pending_.pop_back();
    }
    return value_;
  }

 private:
  /// A term that waits for the value of a subterm.
  struct Pending {
    Term term;
    std::size_t args;  // where its own start, like the next
    std::size_t digits;
    std::size_t reach = 0;
    bool is_at_end = false;  // the value that it waits for is its own
    Term point = kNone;      // that it is unfolding
  };
  struct Digit {
    Sort sort;
    u32 index;
    Term value;
  };

  /// Goes down to the first subterm whose value is at hand, and makes that the result.
  void descend(Term term) {
    for (reach_ = 0; term != kNone; term = open(term)) {
      ++work_;
      require(work_ <= kMaxWork, "the quantifiers have too many cases to evaluate");
      require(pending_.size() < kMaxDepth, "the evaluation goes too deep");
      const Node& node = terms_[term];
      if (node.op == Op::Bound) {
        reach_ = digits_.size() - node.data;
        require(digits_[reach_ - 1].sort == node.sort, "a variable has not the sort that its quantifier gives it");
        value_ = digits_[reach_ - 1].value ^ sign_of(term);
        return;
      }
      if (node.is_value || (node.loose == 0 && model_.values.has(term))) {
        value_ = node.is_value ? term : model_.values.image(term);
        return;
      }
    }
  }

  /// Returns the subterm to start with, or kNone for a constant.
  Term open(Term term) {
    pending_.push_back({term, args_.size(), digits_.size()});
    if (terms_[term].op != Op::Forall) {
      require(terms_.is_application(term), "a term cannot be evaluated");
      return terms_[term].arity == 0 ? kNone : terms_.arg(term, 0);
    }
    for (u32 i = 0; i + 1 < terms_[term].arity; ++i) digits_.push_back(first_digit(terms_.sort(terms_.arg(term, i))));
    return terms_.args(term).back();
  }

  /// Takes the result of a quantifier's body. Returns the body for the next values, or kNone if the result stands.
  Term next_case(Pending& quantifier) {
    const bool refuted = value_ == kFalse;
    const std::size_t outer_reach = std::min(reach_, quantifier.digits);
    quantifier.reach = refuted ? outer_reach : std::max(quantifier.reach, outer_reach);
    return !refuted && count_up(quantifier.digits) ? terms_.args(quantifier.term).back() : kNone;
  }

  /// Moves the digits from `base` on to the next values that could change the result. False after the last.
  bool count_up(std::size_t base) {
    for (std::size_t at = digits_.size(); at > base; --at) {
      Digit& digit = digits_[at - 1];
      ++digit.index;
      digit.value = at <= reach_ ? nth_value(digit.sort, digit.index) : kNone;
      if (digit.value != kNone) return true;
      digit = first_digit(digit.sort);
    }
    return false;
  }

  /// Takes the result of an argument. Returns the next subterm, or kNone once the result is the application's.
  Term next_argument(Pending& application) {
    const Term term = positive(application.term);
    const bool decided = terms_.is(term, Op::Or) && value_ == kTrue;
    application.reach = std::max(decided ? 0 : application.reach, std::min(reach_, application.digits));
    Term next = kNone;
    if (!decided && !application.is_at_end) {
      if (terms_[term].arity > 0) args_.push_back(value_);
      const std::span<Term> args = std::span(args_).subspan(application.args);
      if (!terms_.is(term, Op::Ite) && args.size() < terms_[term].arity) return terms_.arg(term, args.size());
      application.is_at_end = true;
      next = terms_.is(term, Op::Ite) ? terms_.arg(term, value_ == kTrue ? 1 : 2) : apply(application, args);
    }
    args_.resize(application.args);
    return next;
  }

  /// Returns the body to go on with, or kNone once it has the result.
  Term apply(Pending& application, std::span<Term> args) {
    const Node node = terms_[application.term];
    const bool has_array = node.op == Op::Select || node.op == Op::Store;
    for (const Term argument : args.subspan(has_array ? 1 : 0)) {
      require(terms_.is_value(argument), "an array with a definition is used as a whole");
    }
    for (; node.op == Op::Select && terms_.is(args[0], Op::Store); args[0] = terms_.arg(args[0], 0)) {
      ++work_;
      require(!terms_.is(args[1], Op::Regular), "an array is read at a regular expression");
      value_ = terms_.arg(args[0], 2);
      if (terms_.arg(args[0], 1) == args[1]) return kNone;
    }
    const auto& definitions = model_.steps.definitions;
    if (has_array ? terms_.is_value(args[0]) : node.op != Op::Call || !definitions.contains(node.data)) {
      value_ = model_.apply(positive(application.term), args);
      return kNone;
    }
    value_ = terms_.remake(application.term, args);
    if (node.op == Op::Store) return kNone;
    const auto [call, values] = split_spine(terms_, value_);
    const auto [equation, body] = definitions.at(terms_[call].data);
    if (terms_.is(equation, Op::Forall) && values.size() + 1 < terms_[equation].arity) return kNone;
    if (model_.values.has(value_)) return value_;
    application.point = value_;
    for (const Term value : values) digits_.push_back({terms_.sort(value), 0, value});
    return body;
  }

  Digit first_digit(Sort sort) { return {sort, 0, nth_value(sort, 0)}; }

  /// kNone after the last.
  Term nth_value(Sort sort, u32 index) {
    if (sort == kBool) return index < 2 ? boolean(index == 1) : kNone;
    const u64 size = model_.size(sort);
    const bool has_own_limit = terms_.is(sort, Op::DeclaredSort) || terms_.is(sort, Op::DatatypeSort);
    const bool is_small = size <= 1U << 16 && !terms_.is(sort, Op::ArraySort);
    require(has_own_limit || is_small, "a quantifier ranges over a sort that cannot be enumerated");
    if (!terms_.is(sort, Op::DeclaredSort)) return index < size ? builder_.owner(sort).nth_value(sort, index) : kNone;
    require(size <= kMaxElements, "a quantifier ranges over more than 2^20 elements");
    return index < size ? model_.element(sort, index) : kNone;
  }

  Builder& builder_;
  Terms& terms_;
  Model& model_;
  u64& work_ = model_.state<Progress>().visits;
  std::vector<Pending> pending_;
  std::vector<Digit> digits_;
  std::vector<Term> args_;
  // The latest result.
  Term value_ = kNone;
  std::size_t reach_ = 0;
};

}  // namespace probant::check
