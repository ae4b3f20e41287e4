#include "solver/terms/evaluation.hpp"

#include <algorithm>

#include "solver/terms/binders.hpp"
#include "solver/terms/composite.hpp"
#include "solver/terms/print.hpp"

namespace probant {

namespace {

constexpr std::uint64_t kMaxEnumeratedSize = 1 << 16;
constexpr std::size_t kMaxDepth = 1 << 22;  // a quarter of what the checker allows

class Evaluation {
 public:
  /// If the root is a quantifier, it goes on until it has `most` counterexamples.
  Evaluation(TermTable& terms, Model& model, std::size_t most, std::vector<Term>* calls)
      : terms_(terms), model_(model), wanted_(most), calls_(calls) {}

  Term run(Term root) {
    for (Term next = enter(root); !frames_.empty(); next = hand_up()) {
      for (reach_ = 0; next.valid() && !read(next); next = enter(next)) {
      }
    }
    return value_;
  }
  std::vector<Term> take_counterexamples() { return std::move(found_); }

 private:
  struct Frame {
    Term term;
    std::size_t args;  // where its own start, like the next
    std::size_t digits;
    std::size_t reach = 0;
    bool is_at_end = false;  // the value that it waits for is its own
    Term point{};            // that it is unfolding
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

  /// Returns whether the value is at hand, and makes it the result.
  bool read(Term term) {
    model_.spend_work();
    if (terms_.op(term) == Op::Bound) {
      reach_ = digits_.size() - terms_.data(term);
      value_ = digits_[reach_ - 1].value ^ term.negated();
      return true;
    }
    if (terms_.loose(term) > 0) return false;
    value_ = model_.is_table() ? model_.evaluate_loosely(term) : model_.known(term);
    return value_.valid();
  }

  /// Returns the first subterm to evaluate, or none for a leaf.
  Term enter(Term term) {
    const Op op = terms_.op(term);
    if (op == Op::Par || op == Op::Choice || terms_.is_generic(term))
      throw NotEvaluable("a sort parameter cannot be evaluated");
    if (frames_.size() == kMaxDepth) throw NotEvaluable("an evaluation goes too deep");
    frames_.push_back({term, args_.size(), digits_.size()});
    if (op != Op::Forall) return terms_.args(term).empty() ? Term() : terms_.arg(term, 0);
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
      if (frame.point.valid()) model_.remember(frame.point, value_);
      if (terms_.loose(frame.term) == 0 && !model_.is_table() && found_.empty()) model_.remember(frame.term, value_);
      value_ = value_ ^ frame.term.negated();
      reach_ = frame.reach;
      digits_.resize(frame.digits);
    }
    return {};
  }

  Term resume_application(Frame& frame) {
    const Op op = terms_.op(frame.term);
    const auto parts = terms_.args(frame.term);
    const bool decides = op == Op::Or && value_ == kTrue;
    frame.reach = std::max(decides ? 0 : frame.reach, std::min(reach_, frame.digits));
    Term next;
    if (!decides && !frame.is_at_end) {
      if (!parts.empty()) args_.push_back(value_);
      const std::span<Term> args = std::span(args_).subspan(frame.args);
      if (op != Op::Ite && args.size() < parts.size()) return parts[args.size()];
      frame.is_at_end = true;
      next = op == Op::Ite ? parts[value_ == kTrue ? 1 : 2] : apply(frame, args);
    }
    args_.resize(frame.args);
    return next;
  }

  /// Returns the body to go on with, or none once it has the result.
  Term apply(Frame& frame, std::span<Term> args) {
    const Term term = frame.term.positive();
    const Op op = terms_.op(term);
    const bool has_array = op == Op::Select || op == Op::Store;
    if (has_array ? !model_.is_defined_array(args[0])
                  : op != Op::Call || model_.definition(terms_.symbol(term)) == nullptr) {
      value_ = model_.apply(term, args);
      return {};
    }
    for (Term& arg : args.subspan(has_array ? 1 : 0)) arg = model_.canonical(arg);
    for (; op == Op::Select && terms_.op(args[0]) == Op::Store; args[0] = terms_.arg(args[0], 0)) {
      model_.spend_work();
      value_ = terms_.arg(args[0], 2);
      if (terms_.arg(args[0], 1) == args[1]) return {};
    }
    value_ = terms_.make(op, terms_.sort(term), args, terms_.data(term));
    if (op == Op::Store) return {};
    const Spine spine = split_spine(terms_, value_);
    const TermDefinition& definition = *model_.definition(terms_.symbol(spine.call));
    if (spine.args.size() < terms_.loose(definition.head)) return {};
    if (model_.known(value_).valid()) return value_;
    frame.point = value_;
    if (calls_ != nullptr) calls_->push_back(value_);
    for (const Term arg : spine.args) digits_.push_back({terms_.sort(arg), 0, arg, arg});
    return definition.body;
  }

  Term resume_quantifier(Frame& frame) {
    bool decides = value_ == kFalse;
    frame.reach = std::max(decides ? 0 : frame.reach, std::min(reach_, frame.digits));
    if (decides && frames_.size() == 1 && wanted_ > 0) {
      for (const Digit& digit : digits_) found_.push_back(digit.value);
      decides = --wanted_ == 0;
    }
    for (std::size_t at = digits_.size(); !decides && at > frame.digits; --at) {
      Digit& digit = digits_[at - 1];
      digit.value = at <= reach_ ? nth_value(digit.sort, ++digit.index) : Term();
      if (digit.value.valid()) return body_of(terms_, frame.term);
      digit.index = 0;
      digit.value = digit.first;
    }
    return {};
  }

  TermTable& terms_;
  Model& model_;
  std::size_t wanted_;
  std::vector<Term>* calls_;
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
  Evaluation evaluation(terms, model, most, nullptr);
  evaluation.run(forall.positive());
  return evaluation.take_counterexamples();
}

Term evaluate_lazily(TermTable& terms, Model& model, Term term, std::vector<Term>* calls) {
  const Term known = model.known(term);
  return known.valid() ? known : Evaluation(terms, model, 0, calls).run(term);
}

}  // namespace probant
