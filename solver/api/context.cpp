#include "solver/api/context.hpp"

#include <algorithm>
#include <utility>

#include "solver/base/watch.hpp"
#include "solver/engine/portfolio/portfolio.hpp"
#include "solver/terms/too_large.hpp"

namespace probant::api {

Context::Context(input::Lexer& lexer, const Options& options, Certifier& certifier)
    : options_(options), certifier_(certifier), reader_(lexer, terms_), scopes_(1) {
  terms_.set_watch([&certifier] { certifier.enforce_limits(); });
  terms_.set_name_scope(&reader_.symbols());
  if (options.check_sorts != 0) terms_.set_sort_checks(true);
  terms_.push();
  reader_.push();
}

Engine& Context::engine() {
  if (engine_) return *engine_;
  engine_ = std::make_unique<Engine>(terms_, options_, certifier_.budget(), certifier_.writer());
  engine_floor_ = scopes_.size();
  is_started_ = true;
  for (const auto [formula, naming] : assertions_) engine_->assert_formula(formula, naming);
  return *engine_;
}

void Context::drop_engine() {
  if (!engine_) return;
  engine_.reset();
  certifier_.forget_clauses();
}

/// Returns whether the engine's work came to its end. If not, the budget tells which limit it has passed.
template <typename Work>
bool Context::survive_limits(Work work) {
  const TermTable::Mark before = terms_.mark();
  try {
    work();
    return true;
  } catch (const LimitReached& limit) {
    certifier_.budget().end(limit.stop);
  } catch (const TooLarge&) {
    certifier_.budget().end(Stop::Memory);
  }
  if (retired_) return false;  // nothing more is asked, and freeing takes time
  drop_engine();
  terms_.discard_since(before);
  return false;
}

void Context::add_assertion(Term formula, Naming naming, std::string_view label, std::string text) {
  if (naming != Naming::Unnamed) labels_.push_back({std::string(label), naming == Naming::Tracked});
  if (!text.empty()) texts_.push_back(std::move(text));
  if (!retired_) engine().assert_formula(formula, naming);
  assertions_.push_back({formula, naming});
}

void Context::add_equation(Term equation, bool global) {
  add_assertion(equation, Naming::Unnamed, "", "");
  if (global) global_equations_.push_back(equation);
}

void Context::restore_global_equations(std::size_t first) {
  for (const Term equation : std::span(global_equations_).subspan(first)) add_equation(equation, false);
}

std::vector<Term> Context::formulas() const {
  std::vector<Term> all;
  all.reserve(assertions_.size());
  for (const Assertion& assertion : assertions_) all.push_back(assertion.formula);
  return all;
}

std::vector<std::string> Context::labels_of(const Core& core) const {
  std::vector<std::string> names;
  for (std::uint32_t position = 0; position < labels_.size(); ++position) {
    if (!labels_[position].tracked || std::ranges::binary_search(core.assertions, position)) {
      names.push_back(labels_[position].name);
    }
  }
  return names;
}

void Context::push(std::uint64_t count, const Limits& limits) {
  if (count == 0) return;
  certifier_.begin_push(limits);
  proof::Writer* writer = certifier_.writer();
  if (!survive_limits([&] { engine().push(); })) {
    if (writer != nullptr) writer->step(proof::Tag::Push);
    terms_.push();
  }
  reader_.push();
  scopes_.push_back({count, assertions_.size(), labels_.size(), texts_.size(), global_equations_.size(),
                     writer != nullptr ? writer->term_count() : 0});
  levels_ += count;
}

/// Leaves the reader's scope closed.
void Context::empty_scope() {
  reader_.pop();
  assertions_.resize(scopes_.back().assertions);
  labels_.resize(scopes_.back().labels);
  texts_.resize(scopes_.back().texts);
}

/// The part of a `pop` that concerns the engine and the terms.
void Context::leave_scope(bool stays_open) {
  if (engine_ && scopes_.size() > engine_floor_) return stays_open ? engine_->clear_scope() : engine_->pop();
  drop_engine();
  if (proof::Writer* writer = certifier_.writer()) writer->set_term_count(scopes_.back().term_numbers);
  terms_.pop();
  if (stays_open) terms_.push();
}

void Context::pop(std::uint64_t count) {
  levels_ -= count;
  std::size_t kept_equations = global_equations_.size();
  while (count > 0) {
    empty_scope();
    kept_equations = scopes_.back().global_equations;
    const std::uint64_t taken = std::min(count, scopes_.back().levels);
    count -= taken;
    scopes_.back().levels -= taken;
    const bool stays_open = scopes_.back().levels > 0;
    if (!retired_) leave_scope(stays_open);
    if (stays_open) {
      reader_.push();
    } else {
      scopes_.pop_back();
    }
  }
  restore_global_equations(kept_equations);
}

void Context::reset_assertions() {
  engine_.reset();
  is_started_ = false;
  for (; !scopes_.empty(); scopes_.pop_back()) {
    empty_scope();
    if (!retired_) terms_.pop();
  }
  scopes_.emplace_back();
  levels_ = 0;
  terms_.push();
  reader_.push();
  certifier_.forget_all();
  restore_global_equations(0);
}

Outcome Context::check(Query query) {
  Portfolio portfolio({terms_, options_, certifier_.budget(), certifier_.writer()});
  query.scheduler = &portfolio;
  retired_ = query.last;
  Outcome outcome;
  if (!survive_limits([&] { outcome.result = engine().check(query); })) {
    if (proof::Writer* writer = certifier_.writer()) writer->step(proof::Tag::Unknown);
    return {.reason = std::string(describe(certifier_.budget().stop()))};
  }
  portfolio_statistics_ = portfolio.statistics();
  if (outcome.result == sat::Result::Unknown) {
    outcome.reason = engine_->reason_unknown();
    if (const std::vector<Term>* justification = engine_->candidate_justification()) outcome.candidate = *justification;
  }
  if (outcome.result == sat::Result::Unsat) outcome.core = engine_->core();
  if (engine_->is_spent() && !retired_) drop_engine();
  return outcome;
}

void Context::report(Statistics& statistics) const {
  if (engine_) engine_->report(statistics);
  for (const auto& [name, count] : portfolio_statistics_.entries()) statistics.add(name, count);
}

}  // namespace probant::api
