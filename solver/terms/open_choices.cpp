#include "solver/terms/open_choices.hpp"

#include <algorithm>
#include <utility>

#include "solver/terms/composite.hpp"
#include "solver/theories/floats/semantics.hpp"

namespace probant {

namespace {

class ChoiceWalk {
 public:
  /// Without a model it goes everywhere, and lists each application that could be open.
  ChoiceWalk(TermTable& terms, Model* model) : terms_(terms), model_(model) {}

  OpenChoices run(Terms formulas) {
    for (stack_.assign(formulas.begin(), formulas.end()); !stack_.empty();) {
      const Term term = stack_.back().positive();
      stack_.pop_back();
      if (met_[term] != 0) continue;
      met_.set(term, 1);
      terms_.note_work();
      if (terms_.op(term) == Op::Forall || terms_.kind(terms_.sort(term)) == SortKind::Array) found_.sizes = true;
      if (may_be_open(term)) found_.applications.push_back(term);
      for (const Term reason : reasons(term)) stack_.push_back(reason);
    }
    return std::move(found_);
  }

 private:
  /// None where it is not known, or would take long to find.
  Term value(Term term) {
    if (terms_.is_value(term)) return term;
    const bool is_plain = terms_.loose(term) == 0 && !terms_.has_quantifier(term);
    try {
      return model_ != nullptr && is_plain ? model_->evaluate_loosely(term) : Term();
    } catch (const NotEvaluable&) {
      return {};
    }
  }

  bool may_be_open(Term term) {
    const Op op = terms_.op(term);
    if (op == Op::Selector) {
      if (terms_.constructors(terms_.sort(terms_.arg(term, 0))).size() == 1) return false;
      const Term record = value(terms_.arg(term, 0));
      return !record.valid() || !own_field(terms_, term, record).valid();
    }
    if (floats::may_be_open(op)) {
      std::vector<Term> values;
      for (const Term arg : terms_.args(term)) values.push_back(value(arg));
      return !std::ranges::all_of(values, &Term::valid) || !fold(terms_, term, values).valid();
    }
    if (op != Op::Divide && op != Op::IntDivide && op != Op::Modulo) return false;
    const Term divisor = value(terms_.arg(term, 1));
    return !divisor.valid() || terms_.is_zero(divisor);
  }

  /// A tester is an equation between a record and a constructor on its fields, whose values do not matter to it.
  [[nodiscard]] bool is_tester(Term record, Term rebuilt) const {
    if (terms_.op(rebuilt) != Op::Construct) return false;
    auto selector = terms_.data(rebuilt);
    return std::ranges::all_of(terms_.args(rebuilt), [&](Term field) {
      return terms_.op(field) == Op::Selector && !field.negated() && terms_.data(field) == ++selector &&
             terms_.arg(field, 0) == record;
    });
  }

  /// The arguments that the value of the term follows from.
  std::vector<Term> reasons(Term term) {
    const std::span<const Term> args = terms_.args(term);
    const Op op = terms_.op(term);
    if (op == Op::Equal && is_tester(args[0], args[1])) return {args[0]};
    if (op == Op::Ite && value(args[0]).valid()) return {args[0], args[value(args[0]) == kTrue ? 1 : 2]};
    if (op == Op::Or) {
      const auto decisive = std::ranges::find_if(args, [&](Term arg) { return value(arg) == kTrue; });
      if (decisive != args.end()) return {*decisive};
    }
    return {args.begin(), args.end()};
  }

  TermTable& terms_;
  Model* model_;
  TermMap<std::uint8_t> met_;
  std::vector<Term> stack_;
  OpenChoices found_;
};

}  // namespace

OpenChoices find_open_choices(TermTable& terms, Model& model, Terms assertions) {
  std::vector<Term> formulas(assertions.begin(), assertions.end());
  for (const DefinitionGroup& group : model.groups()) {
    for (const TermDefinition& definition : group) formulas.push_back(definition.body);
  }
  OpenChoices choices = ChoiceWalk(terms, nullptr).run(formulas);
  // Most formulas have nothing that could be open, and need no evaluation.
  if (!choices.applications.empty()) choices.applications = ChoiceWalk(terms, &model).run(formulas).applications;
  return choices;
}

}  // namespace probant
