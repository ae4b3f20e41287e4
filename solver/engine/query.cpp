// One query: the search, its model or core, and the conclusion of its segment.
#include <algorithm>
#include <cassert>
#include <numeric>
#include <unordered_set>

#include "solver/base/watch.hpp"
#include "solver/engine/engine_state.hpp"
#include "solver/terms/justification.hpp"
#include "solver/theories/strings/semantics.hpp"

namespace probant {

using sat::Result;

/// The search for a refutation, or for a model that it happens to reach, in slices.
class Engine::State::OwnSearch final : public LoggedSearch {
 public:
  OwnSearch(State& state, std::span<const sat::Lit> lits, const Subset& assumed, Scheduler::Kind kind)
      : state_(state), lits_(lits), assumed_(assumed), is_quantified_(kind == Scheduler::Kind::Quantified) {}

  Outcome resume(std::uint64_t steps) override {
    // Instantiation pauses only between its rounds, which keeps each round's assignment.
    const std::uint64_t last_step = steps == kUnlimited ? steps : state_.budget_.steps() + steps;
    is_quantified_ ? state_.quantifiers_.pause_at(last_step) : state_.sat_.pause_at(last_step);
    const Result result = state_.sat_.solve(lits_);
    state_.sat_.pause_at(kUnlimited);
    if (result == Result::Unsat) return Outcome::Unsat;
    if (result == Result::Sat && !(is_quantified_ && state_.budget_.exhausted())) {
      // Even a quantifier that simplification has dropped must be one that the checker can evaluate.
      if (is_quantified_ && state_.theories_.incompleteness().empty()) {
        state_.theories_.set_incomplete("incomplete quantifiers");
      }
      if (state_.build_model(assumed_)) return Outcome::Sat;
      state_.keep_candidate(assumed_);
    }
    state_.sat_.cancel();
    const bool is_paused = result == Result::Unknown && !state_.budget_.exhausted() &&
                           (is_quantified_ ? state_.quantifiers_.is_paused() : state_.budget_.steps() >= last_step);
    return is_paused ? Outcome::Paused : Outcome::GaveUp;
  }

  void add_instances(Span<Instance> instances) override { state_.quantifiers_.add_instances(instances); }
  /// It is stated again, in terms that last as long as this engine's.
  void add_lemma(Terms clause, ClauseId id) override {
    state_.encoder_.add_clause(clause, state_.proof_.rup(clause, {id}));
    state_.proof_.release(id);
    state_.theories_.drain();
  }

 private:
  State& state_;
  std::span<const sat::Lit> lits_;
  const Subset& assumed_;
  bool is_quantified_;
};

Result Engine::State::check(const Query& query) {
  scheduler_ = query.scheduler;
  proof_.begin_segment();
  encode_assertions(last_query_facts(query));
  collect_candidates(query);
  if (query.last && query.core == CoreKind::Any) sat_.set_last_search();
  Subset all(candidates_.size());
  std::iota(all.begin(), all.end(), 0);
  SubsetAnswer answer = search(all, query.strategy);
  if (query.is_aside) {
    if (answer.result == Result::Unsat) keep_lemma(answer.members);
  } else if (answer.result == Result::Unsat) {
    conclude_unsat(std::move(answer.members), query.core);
  } else if (answer.result == Result::Sat) {
    conclude_sat(query.last);
  } else if (proof_.enabled()) {
    proof_.writer().step(proof::Tag::Unknown);
  }
  has_segments_ = true;
  return answer.result;
}

/// What suits only a query after which nothing is asked: expanded quantifiers, and clauses that break symmetry.
std::vector<Fact> Engine::State::last_query_facts(const Query& query) {
  // A refutation that used symmetry has no core smaller than everything.
  if (!query.last || !query.assumptions.empty() || query.core != CoreKind::Any) return {};
  std::vector<Term> formulas;
  for (const auto [formula, naming] : assertions_) {
    if (naming == Naming::Tracked) return {};
    formulas.push_back(formula);
  }
  passes::Batch batch = preprocessor_.extend_last_query(std::move(formulas));
  if (batch.has_all_instances) quantifiers_.turn_off();
  return std::move(batch.facts);
}

/// Each term once, and none that is asserted without a name: that is how the checker reads a core.
void Engine::State::collect_candidates(const Query& query) {
  candidates_.clear();
  std::unordered_set<std::uint32_t> met;
  const auto add = [&](Term formula, bool is_assumption, std::uint32_t position) {
    if (unnamed_.contains(formula) || !met.insert(formula.code()).second) return;
    const Rewrite simple = rewriter_.rewrite(formula);
    if (!encoder_.is_surveyed(simple.result)) encoder_.survey(simple.result);
    candidates_.push_back({formula, simple, encoder_.literal(simple.result), is_assumption, position});
    sat_.freeze(candidates_.back().lit.var());
  };
  for (std::uint32_t position = 0; position < query.assumptions.size(); ++position)
    add(query.assumptions[position], true, position);
  for (std::uint32_t position = 0; position < named_.size(); ++position) {
    if (named_[position].naming == Naming::Tracked) add(named_[position].formula, false, position);
  }
  theories_.drain();
}

bool Engine::State::has_quantifiers() const {
  const auto is_quantified = [&](const Candidate& candidate) { return terms_.has_quantifier(candidate.formula); };
  return first_quantified_ != SIZE_MAX || std::ranges::any_of(candidates_, is_quantified);
}

SubsetAnswer Engine::State::search(const Subset& assumed, sat::Strategy* strategy) {
  std::vector<sat::Lit> lits;
  for (const Scope& scope : scopes_) {
    if (scope.activation.valid()) lits.push_back(scope.activation);
  }
  bool quantified = first_quantified_ != SIZE_MAX && !quantifiers_.is_off();
  std::vector<Term> simple;
  for (const std::uint32_t member : assumed) {
    lits.push_back(candidates_[member].lit);
    simple.push_back(candidates_[member].simple.result);
  }
  for (const Candidate& candidate : candidates_) quantified = quantified || terms_.has_quantifier(candidate.formula);
  quantifiers_.start_search(simple, lits.size());
  justification_.reset();

  const auto solve = [&] { return strategy != nullptr ? strategy->solve(sat_, lits) : sat_.solve(lits); };
  const bool has_other_searches =
      theories_.uses(TheoryId::Floats) || theories_.uses(TheoryId::BitVectors) || theories_.is_nonlinear();
  const bool takes_turns = quantified || (has_other_searches && scheduler_ != nullptr && strategy == nullptr);
  SubsetAnswer answer = quantified    ? search_quantified(lits, assumed)
                        : takes_turns ? search_in_turns(lits, assumed, std::move(simple))
                                      : SubsetAnswer{solve(), {}};
  if (!takes_turns && answer.result == Result::Sat && !build_model(assumed)) {
    keep_candidate(assumed);
    // After an expansion there is a model, though terms of earlier queries may have strayed from the listed elements.
    answer = quantifiers_.is_off() ? search_quantified(lits, assumed) : SubsetAnswer{Result::Unknown, {}};
  }
  quantifiers_.end_search();
  if (answer.result == Result::Sat && terms_.has_languages() &&
      strings::passes_language(terms_, formulas_with(assumed))) {
    theories_.set_incomplete("incomplete: a regular expression is the argument of a function, array or datatype");
    answer.result = Result::Unknown;
    if (options_.patterns_only != 0) justification_ = justify(terms_, formulas_with(assumed), model_);
  }
  if (answer.result == Result::Sat) {
    // With quantifiers, a literal may be true although its formula is not; and another search assigns no literals.
    for (std::uint32_t member = 0; !takes_turns && member < candidates_.size(); ++member) {
      if (sat_.model_value(candidates_[member].lit)) answer.members.push_back(member);
    }
  } else if (answer.result == Result::Unsat) {
    std::unordered_set<std::uint32_t> failed;
    for (const sat::Lit lit : sat_.failed_assumptions()) failed.insert(lit.code());
    std::copy_if(assumed.begin(), assumed.end(), std::back_inserter(answer.members),
                 [&](std::uint32_t member) { return failed.erase(candidates_[member].lit.code()) != 0; });
  } else {
    const bool explained = !budget_.exhausted() && !theories_.incompleteness().empty();
    reason_unknown_ = explained ? theories_.incompleteness() : std::string(describe(budget_.stop()));
  }
  sat_.cancel();
  return answer;
}

/// What a model must make true.
std::vector<Term> Engine::State::formulas_with(const Subset& assumed) const {
  std::vector<Term> formulas;
  for (const auto [formula, naming] : assertions_) {
    if (naming != Naming::Tracked) formulas.push_back(formula);
  }
  for (const std::uint32_t member : assumed) formulas.push_back(candidates_[member].formula);
  return formulas;
}

/// Returns whether it is a model.
bool Engine::State::build_model(const Subset& assumed) {
  model_.clear();
  theories_.build_model(model_);
  // The checker will evaluate them, within its limits.
  if (quantifiers_.is_off()) theories_.set_incomplete("incomplete quantifiers");
  try {
    rewriter_.complete(model_);
    return theories_.incompleteness().empty() ||
           std::ranges::all_of(formulas_with(assumed), [&](Term formula) { return model_.evaluate(formula) == kTrue; });
  } catch (const NotEvaluable& error) {
    theories_.set_incomplete(std::string("incomplete quantifiers: ") + error.what());
    return false;
  }
}

/// While the assignment stands, from which `model_` was built.
void Engine::State::keep_candidate(const Subset& assumed) {
  if (options_.patterns_only == 0 && first_quantified_ == SIZE_MAX) return;
  justification_ = justify(terms_, formulas_with(assumed), [&](Term formula) {
    const Term simple = rewriter_.rewrite(formula).result;
    if (simple.positive() == kTrue) return simple == kTrue ? Support::Relevant : Support::False;
    const sat::Lit lit = encoder_.find_literal(simple);
    if (!lit.valid()) return Support::Unknown;
    if (!sat_.model_value(lit)) return Support::False;
    return quantifiers_.is_relevant(simple) ? Support::Relevant : Support::True;
  });
}

SubsetAnswer Engine::State::search_quantified(std::span<const sat::Lit> lits, const Subset& assumed) {
  assert(scheduler_ != nullptr);
  OwnSearch own(*this, lits, assumed, Scheduler::Kind::Quantified);
  if (quantifiers_.is_off()) sat_.cancel();
  Scheduler::Finding finding =
      scheduler_->run(quantifiers_.is_off() ? nullptr : &own, formulas_with(assumed), Scheduler::Kind::Quantified);
  if (finding.model) model_ = std::move(*finding.model);
  return {finding.result, finding.result == Result::Sat ? assumed : Subset()};
}

/// The other searches get the simplified formulas, in which no constant is left that an assertion defines.
SubsetAnswer Engine::State::search_in_turns(std::span<const sat::Lit> lits, const Subset& assumed,
                                            std::vector<Term> formulas) {
  using Kind = Scheduler::Kind;
  const Kind kind = theories_.uses(TheoryId::Floats)       ? Kind::Floats
                    : theories_.uses(TheoryId::BitVectors) ? Kind::Words
                                                           : Kind::Products;
  OwnSearch own(*this, lits, assumed, kind);
  const bool goes_first = (kind == Kind::Words && options_.word_integers < 2 && options_.word_unconstrained < 2) ||
                          (kind == Kind::Products && options_.product_digits < 2);
  const Search::Outcome first = goes_first ? own.resume(Scheduler::kFirstTurn) : Search::Outcome::Paused;
  if (first == Search::Outcome::Sat) return {Result::Sat, assumed};
  if (first == Search::Outcome::Unsat) return {Result::Unsat, {}};
  formulas.insert(formulas.end(), preprocessor_.encoded().begin(), preprocessor_.encoded().end());
  Scheduler::Finding finding =
      scheduler_->run(first == Search::Outcome::Paused ? &own : nullptr, std::move(formulas), kind);
  if (!finding.model) return {finding.result, finding.result == Result::Sat ? assumed : Subset()};
  model_ = std::move(*finding.model);
  try {
    rewriter_.complete(model_);
  } catch (const NotEvaluable& error) {
    theories_.set_incomplete(error.what());
    return {Result::Unknown, {}};
  }
  return {Result::Sat, assumed};
}

/// Restates the core's refutation in the terms of the input.
ClauseId Engine::State::log_refutation(const Subset& used) {
  if (!proof_.enabled()) return kNoClause;
  std::vector<Term> clause;
  std::vector<ClauseId> implications;
  for (const std::uint32_t member : used) {
    const Candidate& candidate = candidates_[member];
    clause.push_back(~candidate.formula);
    if (candidate.simple.result == candidate.formula) continue;
    implications.push_back(
        proof_.congruence({~candidate.formula, candidate.simple.result}, {candidate.simple.proof}, {}));
  }
  std::vector<proof::Hint> hints(implications.begin(), implications.end());
  hints.emplace_back(sat_.refutation());
  const ClauseId refutation = proof_.rup(clause, hints);
  proof_.release_all(implications);
  return refutation;
}

void Engine::State::keep_lemma(const Subset& used) {
  lemma_ = {{}, log_refutation(used)};
  for (const std::uint32_t member : used) lemma_.clause.push_back(~candidates_[member].formula);
}

/// For each member of the core, a model of the others; fewer if one cannot be found.
std::vector<Model> Engine::State::find_witnesses(const Subset& core) {
  std::vector<Model> witnesses;
  for (std::size_t left_out = 0; left_out < core.size(); ++left_out) {
    Subset others = core;
    others.erase(others.begin() + static_cast<std::ptrdiff_t>(left_out));
    if (search(others).result != Result::Sat) break;
    witnesses.push_back(model_.entries_only());
  }
  return witnesses;
}

/// `refutation` is that of `used` whenever this returns or throws.
void Engine::State::shrink_core(CoreKind kind, Subset& used, ClauseId& refutation) {
  const SubsetOracle ask = [&](const Subset& assumed) {
    SubsetAnswer answer = search(assumed);
    if (answer.result != Result::Unsat || answer.members.size() > used.size()) return answer;
    proof_.release(std::exchange(refutation, log_refutation(answer.members)));
    used = answer.members;
    return answer;
  };
  const Subset best = kind == CoreKind::Minimal
                          ? find_mus(used, ask)
                          : find_smallest_mus(static_cast<std::uint32_t>(candidates_.size()), used, ask, budget_);
  // The search may have settled on a core that it never asked about as such.
  if (best != used) ask(best);
}

void Engine::State::conclude_sat(bool is_last_query) {
  if (is_last_query && !has_segments_) proof_.rewind();
  if (!is_last_query) proof_.define_constants(model_);
  if (!has_quantifiers() && lasting_model_.write(model_, is_last_query)) return;
  lasting_model_.drop();
  proof_.write(model_);
}

void Engine::State::conclude_unsat(Subset used, CoreKind kind) {
  ClauseId refutation = log_refutation(used);
  std::vector<Model> witnesses;
  try {
    if (kind != CoreKind::Any) {
      shrink_core(kind, used, refutation);
      witnesses = find_witnesses(used);
    }
  } catch (const LimitReached& limit) {
    budget_.end(limit.stop);
    is_spent_ = true;
  }

  const bool all_tracked =
      std::all_of(named_.begin(), named_.end(), [](const Assertion& named) { return named.naming == Naming::Tracked; });
  core_ = {{}, {}, kind != CoreKind::Any && all_tracked && witnesses.size() == used.size()};
  for (const std::uint32_t member : used) {
    (candidates_[member].is_assumption ? core_.assumptions : core_.assertions).push_back(candidates_[member].position);
  }
  if (core_.minimal) lasting_model_.drop();
  if (!proof_.enabled()) return;
  proof_.writer().unsat(refutation, core_.minimal);
  proof_.release(refutation);
  if (!core_.minimal) return;
  for (Model& witness : witnesses) proof_.write(witness);
}

}  // namespace probant
