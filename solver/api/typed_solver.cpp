#include "solver/api/typed_solver.hpp"

#include <utility>

#include "solver/input/error.hpp"
#include "solver/terms/justification.hpp"

namespace probant::api {

using input::SyntaxError;

TypedSolver::TypedSolver(Certifier& certifier, input::Lexer& lexer)
    : certifier_(certifier),
      lexer_(lexer),
      options_(certifier.settings().options),
      limits_(certifier.settings().limits),
      context_(std::make_unique<Context>(lexer, options_, certifier)) {}

void TypedSolver::assert_formula(Term formula, Naming naming, std::string_view label, std::string text) {
  answer_stands_ = false;
  context_->add_assertion(formula, naming, label, std::move(text));
}

void TypedSolver::assert_definition(Term equation, bool global) {
  answer_stands_ = false;
  context_->add_equation(equation, global);
}

void TypedSolver::push(std::uint64_t levels) {
  if (levels > UINT64_MAX - context_->levels()) throw SyntaxError("too many levels");
  answer_stands_ = answer_stands_ && levels == 0;
  context_->push(levels, limits_);
}

void TypedSolver::pop(std::uint64_t levels) {
  if (levels > context_->levels()) {
    throw SyntaxError("cannot pop " + std::to_string(levels) + " of " + std::to_string(context_->levels()) +
                      " open levels");
  }
  answer_stands_ = answer_stands_ && levels == 0;
  context_->pop(levels);
}

void TypedSolver::reset_assertions() {
  answer_stands_ = false;
  context_->reset_assertions();
}

void TypedSolver::reset() {
  if (!has_given_up_) reset_assertions();
  context_.reset();
  options_ = certifier_.settings().options;
  context_ = std::make_unique<Context>(lexer_, options_, certifier_);
  answer_ = {};
}

const Answer& TypedSolver::check(std::vector<Term> assumptions, bool is_last) {
  const CoreKind kind = certifier_.settings().core;
  Outcome outcome;
  core_ = {};
  assumptions_ = assumptions;
  if (!has_given_up_ && certifier_.begin_query(limits_)) {
    outcome = context_->check({std::move(assumptions), kind, is_last, certifier_.strategy()});
  }
  if (outcome.result == sat::Result::Unsat) {
    core_.minimal = outcome.core.minimal;
    core_.assumptions.assign(outcome.core.assumptions.begin(), outcome.core.assumptions.end());
    core_.labels = context_->labels_of(outcome.core);
    if (kind != CoreKind::Any) certifier_.extend_patience();
  }
  answer_ = certifier_.end_query(outcome.result, outcome.reason, core_);
  answer_stands_ = true;
  candidate_ = certifier_.failure().empty() ? std::move(outcome.candidate) : std::nullopt;
  return answer_;
}

void TypedSolver::require_answer(sat::Result result, std::string_view what) const {
  if (stands(result)) return;
  throw SyntaxError("there is no " + std::string(what) + ": " +
                    (answer_stands_ ? "the last answer was " + std::string(describe(answer_.result))
                                    : "the current assertions have not been checked"));
}

const Verdict& TypedSolver::core() const {
  require_answer(sat::Result::Unsat, "core");
  return core_;
}

Model& TypedSolver::model() {
  require_answer(sat::Result::Sat, "model");
  return context_->model();
}

std::vector<Term> TypedSolver::justification() {
  if (stands(sat::Result::Sat)) return justify(terms(), formulas(), model());
  return stands(sat::Result::Unknown) ? candidate_.value_or(std::vector<Term>()) : std::vector<Term>();
}

std::vector<Term> TypedSolver::formulas() const {
  std::vector<Term> all = context_->formulas();
  all.insert(all.end(), assumptions_.begin(), assumptions_.end());
  return all;
}

void TypedSolver::confirm_reply(std::string_view text) {
  const std::string objection = certifier_.confirm_reply(text);
  if (!objection.empty()) throw SyntaxError(objection);
}

void TypedSolver::give_up() {
  has_given_up_ = true;
  answer_stands_ = false;
  certifier_.give_up();
}

void TypedSolver::report(Statistics& statistics) const {
  certifier_.report(statistics);
  if (!has_given_up_) context_->report(statistics);
}

}  // namespace probant::api
