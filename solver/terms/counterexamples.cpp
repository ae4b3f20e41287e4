#include "solver/terms/counterexamples.hpp"

#include <algorithm>

#include "solver/terms/binders.hpp"
#include "solver/terms/composite.hpp"
#include "solver/terms/print.hpp"

namespace probant {

namespace {

constexpr std::uint64_t kMaxEnumeratedSize = 1 << 16;

class Search {
 public:
  Search(TermTable& terms, Model& model, std::size_t most) : terms_(terms), model_(model), wanted_(most) {}

  std::vector<Term> run(Term forall) {
    for (Term next = enter(forall); next.valid();) {
      model_.spend_work();
      const bool variable = terms_.op(next) == Op::Bound;
      if (!variable && terms_.loose(next) > 0) {
        next = enter(next);
        continue;
      }
      reach_ = variable ? digits_.size() - terms_.data(next) : 0;
      value_ = variable ? digits_[reach_ - 1].value ^ next.negated() : model_.evaluate_loosely(next);
      next = hand_up();
    }
    return std::move(found_);
  }

 private:
  struct Frame {
    Term term;
    std::size_t base;  // where its variables start if it is a quantifier, else its arguments
    std::size_t reach;
  };
  struct Digit {
    Sort sort;
    std::uint32_t index;
    Term value;
    Term first;
  };

  /// None after the last.
  Term nth_value(Sort sort, std::uint32_t index) {
    if (index >= model_.universe().measure(sort).size) return {};
    const SortKind kind = terms_.kind(sort);
    if (kind == SortKind::Bool) return truth(index == 1);
    if (kind == SortKind::Declared) return terms_.make(Op::Element, sort, {}, index);
    if (kind == SortKind::Datatype) return construct(terms_, terms_.constructors(sort)[index], sort, {});
    return scalar_sort(kind)->value(terms_, sort, index);
  }

  /// Returns the first subterm to evaluate.
  Term enter(Term term) {
    if (terms_.op(term) != Op::Forall) {
      frames_.push_back({term, args_.size(), 0});
      return terms_.arg(term, 0);
    }
    frames_.push_back({term, digits_.size(), 0});
    for (const Term variable : variables_of(terms_, term)) {
      const Sort sort = terms_.sort(variable);
      if (!is_enumerable(terms_, sort)) {
        throw NotEvaluable("a quantifier over " + print_sort(terms_, sort) + " cannot be evaluated");
      }
      const Term first = nth_value(sort, 0);
      digits_.push_back({sort, 0, first, first});
    }
    return body_of(terms_, term);
  }

  /// Hands `value_` upwards, and returns the subterm that some frame needs next.
  Term hand_up() {
    for (; !frames_.empty(); frames_.pop_back()) {
      Frame& frame = frames_.back();
      const Term next = terms_.op(frame.term) == Op::Forall ? resume_quantifier(frame) : resume_application(frame);
      if (next.valid()) return next;
      value_ = value_ ^ frame.term.negated();
      reach_ = frame.reach;
    }
    return {};
  }

  Term resume_application(Frame& frame) {
    const bool decides = terms_.op(frame.term) == Op::Or && value_ == kTrue;
    frame.reach = decides ? reach_ : std::max(frame.reach, reach_);
    args_.push_back(value_);
    const std::span<Term> args = std::span(args_).subspan(frame.base);
    if (!decides && args.size() < terms_.args(frame.term).size()) return terms_.args(frame.term)[args.size()];
    if (!decides) value_ = model_.apply(frame.term.positive(), args);
    args_.resize(frame.base);
    return {};
  }

  Term resume_quantifier(Frame& frame) {
    bool decides = value_ == kFalse;
    frame.reach = std::max(decides ? 0 : frame.reach, std::min(reach_, frame.base));
    if (decides && frames_.size() == 1) {
      for (const Digit& digit : digits_) found_.push_back(digit.value);
      decides = --wanted_ == 0;
    }
    for (std::size_t at = digits_.size(); !decides && at > frame.base; --at) {
      Digit& digit = digits_[at - 1];
      digit.value = at <= reach_ ? nth_value(digit.sort, ++digit.index) : Term();
      if (digit.value.valid()) return body_of(terms_, frame.term);
      digit.index = 0;
      digit.value = digit.first;
    }
    digits_.resize(frame.base);
    return {};
  }

  TermTable& terms_;
  Model& model_;
  std::size_t wanted_;
  std::vector<Term> found_;
  std::vector<Frame> frames_;
  std::vector<Digit> digits_;
  std::vector<Term> args_;
  Term value_;
  std::size_t reach_ = 0;
};

}  // namespace

bool is_enumerable(const TermTable& terms, Sort sort) {
  const SortKind kind = terms.kind(sort);
  if (const ScalarSort* scalar = scalar_sort(kind)) return scalar->size(terms.info(sort)) <= kMaxEnumeratedSize;
  if (kind == SortKind::Bool || kind == SortKind::Declared) return !terms.is_generic(sort);
  const auto is_constant = [&](Symbol constructor) { return terms.info(constructor).domain.empty(); };
  return kind == SortKind::Datatype && std::ranges::all_of(terms.constructors(sort), is_constant);
}

std::vector<Term> counterexamples(TermTable& terms, Model& model, Term forall, std::size_t most) {
  return Search(terms, model, most).run(forall.positive());
}

}  // namespace probant
