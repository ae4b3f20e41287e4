#include "solver/sat/formula.hpp"

#include <cassert>

namespace probant::sat {

Var Formula::add_var() {
  assignment.add_var();
  flags_.emplace_back();
  watches_.emplace_back();
  watches_.emplace_back();
  return var_count() - 1;
}

void Formula::freeze(Var var) {
  if (!flags_[var].frozen) ++frozen_;
  flags_[var].frozen = true;
}

void Formula::set_eliminated(Var var, bool eliminated) {
  if (flags_[var].eliminated == eliminated) return;
  flags_[var].eliminated = eliminated;
  eliminated_ = eliminated ? eliminated_ + 1 : eliminated_ - 1;
}

ClauseRef Formula::add(std::span<const Lit> literals, ClauseId id, bool redundant, std::uint32_t lbd) {
  assert(literals.size() >= 2);
  const ClauseRef ref = clauses.add(literals, id, redundant, lbd);
  watch(ref);
  return ref;
}

void Formula::watch(ClauseRef ref) {
  const Clause& clause = clauses[ref];
  watches(clause[0]).push_back(Watch(clause[1], ref, clause.size == 2));
  watches(clause[1]).push_back(Watch(clause[0], ref, clause.size == 2));
}

void Formula::unwatch(ClauseRef ref) {
  for (const Lit lit : clauses[ref].literals().first(2)) {
    watches(lit).erase_if([ref](Watch watch) { return watch.ref() == ref; });
  }
}

void Formula::touch(const Clause& clause) {
  if (clause.redundant) return;
  for (const Lit lit : clause) flags_[lit.var()].touched = true;
}

void Formula::remove(Clause& clause) {
  assert(!clause.garbage);
  touch(clause);
  prover.erase(clause.id);
  clauses.mark_garbage(clause);
}

void Formula::replace(Clause& clause, std::span<const Lit> literals, ClauseId id) {
  assert(literals.size() >= 2 && literals.size() <= clause.size);
  touch(clause);
  prover.release(std::exchange(clause.id, id));
  clauses.rewrite(clause, literals);
}

void Formula::strengthen(Clause& clause, std::span<const Lit> literals, ClauseId id) {
  if (literals.size() > 1) return replace(clause, literals, id);
  add_unit(literals[0], id);
  remove(clause);
}

void Formula::inherit(Clause& heir, const Clause& subsumed) {
  if (!subsumed.redundant) return clauses.make_irredundant(heir);
  heir.lbd = std::min(heir.lbd, subsumed.lbd);
  heir.life = std::max<std::uint8_t>(heir.life, subsumed.life);
}

void Formula::collect() {
  ++collections_;
  clauses.plan_compaction();
  for (Watches& list : watches_) {
    // Binary clauses go first: they propagate without a visit to the arena.
    Watch* to = list.begin();
    Watch* first_long = to;
    for (const Watch watch : list) {
      const ClauseRef ref = clauses.moved(watch.ref());
      if (ref == kNoRef) continue;
      *to = Watch(watch.blocker, ref, watch.binary());
      if (watch.binary()) std::swap(*to, *first_long++);
      ++to;
    }
    list.cut_at(to);
  }
  for (const Lit lit : assignment.trail().subspan(certified_)) {
    Reason& reason = assignment.reason(lit.var());
    if (reason.in_arena()) reason.set_data(clauses.moved(reason.data()));
  }
  clauses.compact();
}

void Formula::disconnect() {
  assert(assignment.level() == 0);
  for (Watches& list : watches_) list.clear();
}

void Formula::reconnect() {
  ++collections_;
  clauses.plan_compaction();
  clauses.compact();
  for (const bool binary : {true, false}) {
    for (const ClauseRef ref : clauses.all()) {
      if ((clauses[ref].size == 2) == binary) watch(ref);
    }
  }
}

void Formula::clean() {
  certify_units();
  // Units found here are rare, so one more pass finds what they imply; watches take over from long chains.
  constexpr int kPasses = 2;
  for (int pass = 0; pass < kPasses && !refuted_; ++pass) {
    propagated_ = assignment.size();
    for (const ClauseRef ref : clauses.all()) {
      if (!clauses[ref].garbage) clean(clauses[ref]);
    }
    certify_units();
    if (propagated_ == assignment.size()) return;
  }
  reconnect();
  const bool consistent = propagate_units();
  disconnect();
  if (consistent) clean();
}

void Formula::clean(Clause& clause) {
  if (std::none_of(clause.begin(), clause.end(), [&](Lit lit) { return assignment.assigned(lit.var()); })) return;
  scratch_.clear();
  for (const Lit lit : clause) {
    if (assignment.is_true(lit)) return remove(clause);
    if (!assignment.is_false(lit)) scratch_.push_back(lit);
  }
  if (scratch_.empty()) return refute(clause);
  strengthen(clause, scratch_, prover.derive(scratch_, clause));
}

void Formula::imply(ClauseRef ref) {
  const Clause& clause = clauses[ref];
  assignment.assign(clause[0], clause.size == 2 ? Reason(clause[1], ref) : Reason(Reason::Kind::Clause, ref));
}

void Formula::add_unit(Lit lit, ClauseId id) {
  assert(assignment.level() == 0);
  if (!assignment.assigned(lit.var())) return assignment.assign(lit, Reason(Reason::Kind::Unit, id));
  if (assignment.is_false(lit)) refute({{&lit, 1}, id});
  prover.release(id);
}

void Formula::certify_units() {
  for (; certified_ < assignment.size(); ++certified_) {
    const Lit lit = assignment.trail()[certified_];
    if (assignment.reason(lit.var()).is(Reason::Kind::Unit)) continue;
    assignment.reason(lit.var()) = Reason(Reason::Kind::Unit, prover.derive_implied({&lit, 1}, lit));
    reasons.forget_from(0);
  }
}

void Formula::refute(Premise conflict) {
  if (refuted_) return;
  empty_clause_ = prover.derive({}, conflict);
  refuted_ = true;
}

void Formula::push() {
  assert(assignment.level() == 0);
  scopes_.push_back({var_count(), assignment.size()});
  clauses.open_scope();
}

void Formula::pop() {
  assert(assignment.level() == 0);
  const Scope scope = scopes_.back();
  scopes_.pop_back();
  remove_scoped_clauses(scope.vars);
  for (Var var = scope.vars; var < var_count(); ++var) {
    if (assignment.assigned(var)) prover.release(reasons.id(var));
    set_eliminated(var, false);
    if (flags_[var].frozen) --frozen_;
  }
  assignment.truncate(scope.vars, scope.trail);
  flags_.resize(scope.vars);
  watches_.resize(2 * std::size_t{scope.vars});
  propagated_ = std::min(propagated_, scope.trail);
  certified_ = std::min(certified_, scope.trail);
  if (2 * clauses.wasted_words() > clauses.words() + var_count()) collect();
}

void Formula::remove_scoped_clauses(Var first) {
  scratch_.clear();
  for (const ClauseRef ref : clauses.close_scope()) {
    Clause& clause = clauses[ref];
    if (clause.garbage || std::all_of(clause.begin(), clause.end(), [&](Lit lit) { return lit.var() < first; }))
      continue;
    prover.release(clause.id);
    clauses.mark_garbage(clause);
    for (const Lit lit : clause.literals().first(2)) {
      if (lit.var() < first) scratch_.push_back(lit);
    }
  }
  std::sort(scratch_.begin(), scratch_.end());
  scratch_.erase(std::unique(scratch_.begin(), scratch_.end()), scratch_.end());
  for (const Lit lit : scratch_) watches(lit).erase_if([&](Watch watch) { return clauses[watch.ref()].garbage; });
}

}  // namespace probant::sat
