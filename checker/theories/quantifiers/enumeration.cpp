// Evaluates a closed quantifier by going through the values of its variables.
//
// The variables in scope form a stack, and count up like the digits of a number. Each result comes with its reach: it
// was computed from that many variables, from the bottom. A body that is true is so for all values of those beyond its
// reach, which are therefore skipped.
#include "checker/theories/quantifiers/quantifiers.hpp"

namespace probant::check {

namespace {

constexpr u64 kMaxWork = u64{1} << 30;  // visits to subterms, in one model
constexpr u64 kMaxElements = u64{1} << 20;

class Enumeration {
 public:
  Enumeration(Builder& builder, Model& model) : builder_(builder), terms_(builder.terms), model_(model) {}

  /// The subterms without loose variables have their values already.
  Term evaluate(Term root) {
    descend(root);
    while (!pending_.empty()) {
      Pending& top = pending_.back();
      const Term next = terms_[top.term].kind == Op::Forall ? next_case(top) : next_argument(top);
      if (next != kNone) {
        descend(next);
        continue;
      }
      value_ ^= sign_of(top.term);
      reach_ = top.reach;
      pending_.pop_back();
    }
    return value_;
  }

 private:
  /// A term that waits for the value of a subterm.
  struct Pending {
    Term term;
    std::size_t base;  // where its digits start if it is a Forall, else its arguments
    std::size_t reach = 0;
  };
  struct Work {
    u64 visits = 0;
  };
  struct Digit {
    Sort sort;
    u32 index;
    Term value;
  };

  /// Goes down to the first subterm whose value is at hand, and makes that the result.
  void descend(Term term) {
    while (true) {
      ++work_;
      require(work_ <= kMaxWork, "the quantifiers have too many cases to evaluate");
      const Node& node = terms_[term];
      if (node.kind == Op::Bound) {
        reach_ = digits_.size() - node.data;
        value_ = digits_[reach_ - 1].value ^ sign_of(term);
        return;
      }
      if (node.loose == 0 && !pending_.empty()) {
        reach_ = 0;
        value_ = model_.known_value(term);
        return;
      }
      term = open(term);
    }
  }

  /// Returns the subterm to start with.
  Term open(Term term) {
    if (terms_[term].kind != Op::Forall) {
      pending_.push_back({term, args_.size()});
      return terms_.arg(term, 0);
    }
    pending_.push_back({term, digits_.size()});
    for (u32 i = 0; i + 1 < terms_[term].arity; ++i) digits_.push_back(first_digit(terms_.sort(terms_.arg(term, i))));
    return terms_.args(term).back();
  }

  /// Takes the result of a quantifier's body. Returns the body for the next values, or kNone if the result stands.
  Term next_case(Pending& quantifier) {
    const bool refuted = value_ == kFalse;
    const std::size_t outer_reach = std::min(reach_, quantifier.base);
    quantifier.reach = refuted ? outer_reach : std::max(quantifier.reach, outer_reach);
    if (!refuted && count_up(quantifier.base)) return terms_.args(quantifier.term).back();
    digits_.resize(quantifier.base);
    return kNone;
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

  /// Takes the result of an argument. Returns the next argument, or kNone once the result is the application's.
  Term next_argument(Pending& application) {
    const Term term = positive(application.term);
    const bool decided = terms_.is(term, Op::Or) && value_ == kTrue;
    application.reach = decided ? reach_ : std::max(application.reach, reach_);
    if (!decided) {
      args_.push_back(value_);
      const std::span<Term> args = std::span(args_).subspan(application.base);
      if (args.size() < terms_[term].arity) return terms_.arg(term, args.size());
      value_ = model_.apply(term, args);
    }
    args_.resize(application.base);
    return kNone;
  }

  Digit first_digit(Sort sort) { return {sort, 0, nth_value(sort, 0)}; }

  /// kNone after the last.
  Term nth_value(Sort sort, u32 index) {
    if (sort == kBool) return index < 2 ? boolean(index == 1) : kNone;
    if (terms_.theory(sort) != TheoryId::Core) return builder_.owner(sort).nth_value(sort, index);
    require(terms_.is(sort, SortKind::Declared), "a quantifier ranges over a sort that cannot be enumerated");
    const u64 size = model_.size(sort);
    require(size <= kMaxElements, "a quantifier ranges over more than 2^20 elements");
    return index < size ? model_.element(sort, index) : kNone;
  }

  Builder& builder_;
  Terms& terms_;
  Model& model_;
  u64& work_ = model_.state<Work>().visits;
  std::vector<Pending> pending_;
  std::vector<Digit> digits_;
  std::vector<Term> args_;
  // The latest result.
  Term value_ = kNone;
  std::size_t reach_ = 0;
};

}  // namespace

Term Quantifiers::evaluate(Model& model, Term term, TermSpan args) {
  return terms_.is(term, Op::Forall) ? Enumeration(build_, model).evaluate(term) : Theory::evaluate(model, term, args);
}

}  // namespace probant::check
