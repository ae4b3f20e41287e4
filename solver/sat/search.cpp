#include "solver/sat/search.hpp"

#include <cassert>
#include <cmath>

#include "solver/sat/reduce.hpp"
#include "solver/sat/walk.hpp"

namespace probant::sat {

namespace {

constexpr std::uint64_t kConflictsPerRandomBump = 8;
constexpr double kReductionInterval = 600;
constexpr std::uint64_t kRephaseInterval = 1000;
constexpr double kStableDecay = 0.95;
constexpr double kFocusedDecay = 0.85;
constexpr std::uint64_t kWalkPercent = 5;

}  // namespace

Search::Search(Core& core, Intake& intake, bool& in_conflict)
    : core_(core),
      formula_(core.formula),
      assignment_(core.assignment),
      intake_(intake),
      learner_(core.formula, core.options.shrink != 0),
      opening_(core),
      simplifier_(core),
      in_conflict_(in_conflict),
      next_reduction_(static_cast<std::uint64_t>(kReductionInterval)),
      next_rephase_(kRephaseInterval) {}

void Search::configure() {
  const std::int32_t mode = core_.options.search_mode;
  restarts_.set_modes(mode == 0 ? RestartPolicy::Modes::Both : static_cast<RestartPolicy::Modes>(mode),
                      core_.extension != nullptr && core_.extension->favours_stable_search());
  choose_order();
  configured_ = true;
}

/// With a theory the queue forgets too fast, so focused mode takes scores too, with a shorter memory.
void Search::choose_order() {
  core_.order.use_scores(restarts_.stable() || core_.extension != nullptr);
  core_.order.set_decay(restarts_.stable() ? kStableDecay : kFocusedDecay);
}

Result Search::run(std::span<const Lit> assumptions) {
  if (!configured_) configure();
  forget_refutation();
  assumptions_.assign(assumptions.begin(), assumptions.end());
  learner_.set_assumed_levels(static_cast<std::uint32_t>(assumptions.size()));
  if (core_.companion == nullptr) core_.phases.forget_records();
  if (core_.extension == nullptr && assumptions.empty()) {
    const std::uint64_t before = formula_.ticks;
    opening_.run();
    other_ticks_ += formula_.ticks - before;
  }
  maintenance_due_ = true;
  const Result result = loop();
  if (result == Result::Sat) return result;

  // Whatever logs a step must be done before the caller concludes the query.
  if (std::exchange(in_conflict_, false)) formula_.prover.release(conflict_.id);
  core_.backtrack(0);
  // The saved phases would lead the next search back into what these assumptions made hard.
  if (!assumptions.empty() && core_.budget.exhausted()) core_.phases.reset_to_initial(false);
  formula_.certify_units();
  intake_.repeat_late();
  intake_.admit_waiting();
  return result;
}

void Search::propagate_fully() {
  while (!formula_.refuted() && !propagate()) {
  }
  intake_.admit_waiting();
}

Result Search::loop() {
  while (!formula_.refuted()) {
    const bool quiet = propagate();
    if (formula_.refuted()) break;
    if (core_.budget.exhausted()) return Result::Unknown;
    if (!quiet || (maintenance_due_ && maintain())) continue;
    check_invariants_(formula_, formula_.clauses.words() + formula_.var_count());
    if (core_.budget.steps() >= core_.pause_at) return Result::Unknown;
    if (core_.companion != nullptr && core_.companion->pause()) return Result::Unknown;
    if (const std::optional<Result> result = step()) return *result;
  }
  return Result::Unsat;
}

/// One round of propagation, or one conflict. Returns true at the fixed point.
bool Search::propagate() {
  if (assignment_.level() == 0) formula_.certify_units();
  if (in_conflict_) {
    resolve_extension_conflict();
    return false;
  }
  intake_.repeat_late();
  ClauseRef conflict = intake_.waiting() ? intake_.admit_waiting() : kNoRef;
  if (formula_.refuted()) return false;
  if (conflict == kNoRef) conflict = formula_.propagate();
  if (conflict != kNoRef) {
    resolve_clause_conflict(conflict);
    return false;
  }
  if (core_.extension == nullptr) return true;
  const std::uint32_t assigned = assignment_.size();
  core_.extension->propagate();
  return assignment_.size() == assigned && !in_conflict_ && !intake_.waiting();
}

void Search::set_conflict(Premise conflict) {
  if (in_conflict_) return formula_.prover.release(conflict.id);
  assert(std::ranges::all_of(conflict.literals, [&](Lit lit) { return assignment_.is_false(lit); }));
  conflict_.literals.assign(conflict.literals.begin(), conflict.literals.end());
  conflict_.id = conflict.id;
  in_conflict_ = true;
}

void Search::resolve_clause_conflict(ClauseRef ref) {
  learner_.use(formula_.clauses[ref]);
  resolve(formula_.clauses[ref]);
}

void Search::resolve_extension_conflict() {
  in_conflict_ = false;
  resolve({conflict_.literals, conflict_.id});
  if (!formula_.refuted()) keep_if_short(conflict_);
  formula_.prover.release(conflict_.id);
}

/// A lemma that took part in a conflict is likely to be needed again, and as a clause it propagates in each direction.
void Search::keep_if_short(Lemma& lemma) {
  if (lemma.literals.size() > core_.extension->max_kept_lemma()) return;
  intake_.enqueue({lemma.literals, std::exchange(lemma.id, kNoClause)}, true);
}

void Search::resolve(Premise conflict) {
  ++core_.conflicts;
  core_.budget.spend();
  std::uint32_t level = 0;
  for (const Lit lit : conflict.literals) level = std::max(level, assignment_.level(lit.var()));
  core_.backtrack(level);
  if (level == 0) return formula_.refute(conflict);

  learner_.analyse(conflict);
  if (restarts_.stable()) {
    learner_.involve_reasons();
    core_.phases.offer(assignment_.trail().first(assignment_.end_of(level - 1)), assignment_.end_of(0));
  }
  const std::span<Var> involved = learner_.involved();
  core_.order.bump_conflict(involved);
  // Little else here is random. This sends each seed its own way, and leaves the heuristic as good as it is.
  if (core_.options.seed != 0 && !involved.empty() && core_.random.below(kConflictsPerRandomBump) == 0) {
    core_.order.bump(involved[core_.random.below(involved.size())]);
  }
  restarts_.learned(learner_.lbd());
  maintenance_due_ = true;
  formula_.reasons.each_lemma(level, [this](Lemma& lemma) { keep_if_short(lemma); });
  assert_learned();
}

void Search::assert_learned() {
  const std::span<const Lit> clause = learner_.clause();
  learned_literals_ += clause.size();
  if (clause.size() <= listened_size_) listener_(clause);
  if (core_.companion != nullptr) core_.companion->learned({clause, learner_.id()}, learner_.lbd());
  if (clause.size() == 1) {
    core_.backtrack(0);
    return formula_.add_unit(clause[0], learner_.id());
  }
  const std::uint32_t jump = assignment_.level(clause[1].var());
  const auto limit = static_cast<std::uint32_t>(core_.options.chrono);
  const bool chronological = limit != 0 && assignment_.level() - 1 - jump > limit;
  core_.backtrack(chronological ? assignment_.level() - 1 : jump);
  const ClauseRef ref = formula_.add(clause, learner_.id(), true, learner_.lbd());
  if (learner_.lbd() <= kMiddleLbd) formula_.clauses[ref].life = 2;
  formula_.imply(ref);
  if (chronological) intake_.note_late(ref);
}

/// Does one thing that conflicts have made due. Returns true if propagation must run again.
bool Search::maintain() {
  if (restarts_.switch_due(search_ticks()) && (restarts_.stable() || !core_.stays_focused)) {
    restarts_.switch_mode(search_ticks());
    core_.backtrack(0);
    choose_order();
    return true;
  }
  if (simplifier_.due(search_ticks())) {
    simplify();
    return true;
  }
  if (restarts_.restart_due()) {
    restart();
    return true;
  }
  if (restarts_.stable() && core_.conflicts >= next_rephase_) {
    rephase();
    return true;
  }
  if (core_.conflicts >= next_reduction_) {
    forgotten_ += reduce(formula_);
    next_reduction_ = core_.conflicts + static_cast<std::uint64_t>(kReductionInterval * std::sqrt(++reductions_));
  }
  maintenance_due_ = false;
  return false;
}

void Search::restart() {
  restarts_.restarted();
  core_.backtrack(reusable_level());
  if (core_.extension == nullptr) return;
  while (!propagate()) {
    if (formula_.refuted() || core_.budget.exhausted()) return;
  }
  core_.extension->restarted();
}

/// The levels that a restart would only decide again (van der Tak, Ramos and Heule).
std::uint32_t Search::reusable_level() {
  auto level = std::min(static_cast<std::uint32_t>(assumptions_.size()), assignment_.level());
  if (restarts_.stable() || formula_.open_count() == 0) return level;
  const Var next = core_.order.next();
  while (level < assignment_.level() &&
         core_.order.before(assignment_.trail()[assignment_.end_of(level)].var(), next)) {
    ++level;
  }
  return level;
}

/// Returns false if the search is over.
bool Search::return_to_root() {
  core_.backtrack(0);
  propagate_fully();
  return !formula_.refuted();
}

void Search::simplify() {
  if (!return_to_root()) return;
  const std::uint64_t before = formula_.ticks;
  simplifier_.run(search_ticks());
  other_ticks_ += formula_.ticks - before;
}

/// In turn: the best phases, local search, the inverted initial ones; the best, local search, the initial ones.
void Search::rephase() {
  if (!return_to_root()) return;
  if (rephasings_ % 3 == 0) {
    core_.phases.reset_to_best();
  } else if (rephasings_ % 3 == 1) {
    walk();
  } else {
    core_.phases.reset_to_initial(rephasings_ % 2 == 0);
  }
  next_rephase_ = core_.conflicts + kRephaseInterval * (++rephasings_ + 1);
}

void Search::walk() {
  if (core_.options.walk == 0 || core_.extension != nullptr) return core_.phases.reset_to_best();
  const std::uint64_t earned = search_ticks() - std::exchange(last_walk_ticks_, search_ticks());
  const std::uint64_t before = formula_.ticks;
  Walker walker(core_);
  walker.walk({formula_, core_.budget, earned * kWalkPercent / 100});
  flips_ += walker.flips();
  other_ticks_ += formula_.ticks - before;
  core_.phases.reset_to_saved();
}

/// At a fixed point: opens a level, or asks the extension about the full assignment.
std::optional<Result> Search::step() {
  if (assignment_.level() < assumptions_.size()) {
    return assume(assumptions_[assignment_.level()]) ? std::nullopt : std::optional(Result::Unsat);
  }
  if (formula_.open_count() != 0) {
    if (!core_.budget.spend()) return Result::Unknown;
    decide();
    return std::nullopt;
  }
  if (core_.extension == nullptr) return Result::Sat;
  const FinalCheck check = core_.extension->final_check();
  if (check == FinalCheck::GiveUp) return Result::Unknown;
  if (check == FinalCheck::Restart && !in_conflict_) core_.backtrack(0);
  const bool changed = in_conflict_ || intake_.waiting() || formula_.open_count() != 0;
  if (check == FinalCheck::Consistent && !changed) return Result::Sat;
  return core_.budget.spend() ? std::nullopt : std::optional(Result::Unknown);
}

/// Returns false, and logs why, if the assumption is false.
bool Search::assume(Lit assumption) {
  if (!assignment_.is_false(assumption)) {
    open_level();
    if (!assignment_.is_true(assumption)) assignment_.assign(assumption, Reason());
    return true;
  }
  formula_.reasons.find_decisions({&assumption, 1}, failed_);
  failed_.push_back(assumption);
  std::vector<Lit> clause;
  for (const Lit lit : failed_) clause.push_back(~lit);
  const bool tautology = assignment_.reason(assumption.var()).is(Reason::Kind::Decision);
  failed_clause_ =
      tautology ? formula_.prover.resolve(clause, {}) : formula_.prover.derive_implied(clause, ~assumption);
  return false;
}

void Search::decide() {
  ++decisions_;
  const Var var = core_.order.next();
  Lit lit = restarts_.stable() ? core_.phases.target(var) : core_.phases.saved(var);
  if (core_.extension != nullptr) lit = core_.extension->decide(lit);
  open_level();
  assignment_.assign(lit, Reason());
}

void Search::open_level() {
  if (core_.extension != nullptr) core_.extension->open_level();
  assignment_.open_level();
}

void Search::forget_refutation() {
  formula_.prover.release(std::exchange(failed_clause_, kNoClause));
  failed_.clear();
}

void Search::set_listener(std::uint32_t max_size, Listener listener) {
  listened_size_ = listener ? max_size : 0;
  listener_ = std::move(listener);
}

void Search::report(Statistics& statistics) const {
  statistics.add("sat.conflicts", core_.conflicts);
  statistics.add("sat.decisions", decisions_);
  statistics.add("sat.propagations", formula_.propagations);
  statistics.add("sat.ticks", formula_.ticks);
  statistics.add("sat.explanations", formula_.reasons.explanations());
  statistics.add("sat.learned_literals", learned_literals_);
  statistics.add("sat.restarts", restarts_.count());
  statistics.add("sat.reductions", reductions_);
  statistics.add("sat.forgotten", forgotten_);
  statistics.add("sat.rephasings", rephasings_);
  statistics.add("sat.flips", flips_);
  simplifier_.report(statistics);
  opening_.report(statistics);
}

}  // namespace probant::sat
