// The stack of assertions and scopes. Queries are in query.cpp.
#include <algorithm>

#include "solver/engine/engine_state.hpp"

namespace probant {

Engine::State::State(TermTable& terms, const Options& options, Budget& budget, proof::Writer* writer)
    : terms_(terms),
      options_(options),
      budget_(budget),
      proof_(terms, writer),
      forms_(terms),
      sat_(options, budget, writer),
      rewriter_(terms, forms_, proof_, options),
      encoder_(terms, proof_, sat_),
      preprocessor_(terms, proof_, rewriter_, encoder_, options, budget),
      theories_(terms, forms_, proof_, sat_, options, budget, encoder_, preprocessor_),
      quantifiers_(theories_, preprocessor_, rewriter_),
      model_(terms) {
  if (options.check_sorts != 0) terms.set_sort_checks(true);
}

void Engine::State::assert_formula(Term formula, Naming naming) {
  if (terms_.has_quantifier(formula)) first_quantified_ = std::min(first_quantified_, assertions_.size());
  assertions_.push_back({formula, naming});
  if (naming != Naming::Unnamed) {
    named_.push_back({formula, naming});
  } else {
    unnamed_.insert(formula);
  }
}

void Engine::State::reopen_in_core() {
  if (scopes_.empty() || scopes_.back().open_in_core) return;
  // The checker has kept this scope's old marks, so the theories must not define terms in the scope around it.
  theories_.mute(true);
  sat_.push();
  theories_.mute(false);
  scopes_.back().open_in_core = true;
}

/// Encodes the waiting assertions together with `facts`.
void Engine::State::encode_assertions(std::vector<Fact> facts) {
  reopen_in_core();
  std::vector<Term> tracked;
  for (; encoded_ < assertions_.size(); ++encoded_) {
    const auto [formula, naming] = assertions_[encoded_];
    if (naming == Naming::Tracked) {
      tracked.push_back(formula);
    } else {
      facts.push_back({formula, proof_.assume(formula)});
    }
  }
  if (!facts.empty() && !scopes_.empty() && !scopes_.back().activation.valid()) {
    scopes_.back().activation = encoder_.new_activation_literal();
    theories_.set_activation_literal(scopes_.back().activation);
  }
  if (!facts.empty())
    preprocessor_.add_assertions(std::move(facts), scopes_.empty() ? sat::Lit() : scopes_.back().activation);
  // Encoded now, they outlive the scopes opened later.
  for (const Term formula : tracked) {
    const Term simple = rewriter_.rewrite(formula).result;
    encoder_.survey(simple);
    sat_.freeze(encoder_.literal(simple).var());
  }
  theories_.drain();
}

void Engine::State::open_scope() {
  scopes_.push_back({assertions_.size(), named_.size(), sat::Lit()});
  quantifiers_.push();
  theories_.push();
  preprocessor_.push();
  encoder_.push();
  rewriter_.push();
  forms_.push();
  proof_.push();
  unnamed_.push();
  terms_.push();
}

void Engine::State::push() {
  budget_.start({});  // a limit bounds a query, and must not cut propagation short here
  proof_.begin_segment();
  encode_assertions({});
  quantifiers_.prepare_scope();
  sat_.push();
  proof_.define_recurring();
  open_scope();
  if (proof_.enabled()) proof_.writer().step(proof::Tag::Push);
  has_segments_ = true;
}

void Engine::State::pop() {
  const Scope scope = scopes_.back();
  scopes_.pop_back();
  assertions_.resize(scope.assertions);
  encoded_ = scope.assertions;
  if (first_quantified_ >= scope.assertions) first_quantified_ = SIZE_MAX;
  named_.resize(scope.named);
  model_.clear();
  if (scope.open_in_core) sat_.pop();
  theories_.pop();
  preprocessor_.pop();
  quantifiers_.pop();
  encoder_.pop();
  rewriter_.pop();
  forms_.pop();
  proof_.pop();
  unnamed_.pop();
  terms_.pop();
  lasting_model_.pop();
  const auto innermost =
      std::find_if(scopes_.rbegin(), scopes_.rend(), [](const Scope& outer) { return outer.activation.valid(); });
  theories_.set_activation_literal(innermost == scopes_.rend() ? sat::Lit() : innermost->activation);
}

void Engine::State::clear_scope() {
  pop();
  open_scope();
  // Opening it in the core propagates, and so writes steps, which must wait for the next segment.
  scopes_.back().open_in_core = false;
}

void Engine::State::report(Statistics& statistics) const {
  statistics.add("terms", terms_.size());
  preprocessor_.report(statistics);
  sat_.report(statistics);
  theories_.report(statistics);
  quantifiers_.report(statistics);
  lasting_model_.report(statistics);
}

Engine::Engine(TermTable& terms, const Options& options, Budget& budget, proof::Writer* writer)
    : state_(std::make_unique<State>(terms, options, budget, writer)) {}
Engine::~Engine() = default;

void Engine::assert_formula(Term formula, Naming naming) { state_->assert_formula(formula, naming); }
void Engine::push() { state_->push(); }
void Engine::pop() { state_->pop(); }
void Engine::clear_scope() { state_->clear_scope(); }
sat::Result Engine::check(const Query& query) { return state_->check(query); }
bool Engine::is_spent() const { return state_->is_spent(); }
Model& Engine::model() { return state_->model(); }
const Lemma& Engine::lemma() const { return state_->lemma(); }
const Core& Engine::core() const { return state_->core(); }
const std::vector<Term>* Engine::candidate_justification() const { return state_->candidate_justification(); }
const std::string& Engine::reason_unknown() const { return state_->reason_unknown(); }
void Engine::report(Statistics& statistics) const { state_->report(statistics); }

}  // namespace probant
