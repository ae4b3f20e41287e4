#include "solver/sat/intake.hpp"

namespace probant::sat {

void Intake::add_now(Premise clause, bool redundant) {
  if (formula_.eliminated_count() != 0 || !core_.reconstruction.empty()) {
    for (const Lit lit : clause.literals) revive(lit.var());
    admit_waiting();
  }
  admit(clause, redundant);
}

void Intake::enqueue(Premise clause, bool redundant) {
  for (const Lit lit : clause.literals) revive(lit.var());
  append(clause, redundant);
}

void Intake::append(Premise clause, bool redundant) {
  queue_.push_back({queued_literals_.size(), static_cast<std::uint32_t>(clause.literals.size()), clause.id, redundant});
  queued_literals_.insert(queued_literals_.end(), clause.literals.begin(), clause.literals.end());
}

void Intake::revive_with_dependents(Var var) {
  for (std::size_t next = queued_literals_.size();; var = queued_literals_[next++].var()) {
    if (formula_.flags(var).eliminated) {
      formula_.set_eliminated(var, false);
      core_.order.reopen(var);
    }
    if (formula_.flags(var).witness)
      core_.reconstruction.restore(var, [this](Premise clause) { append(clause, false); });
    if (next == queued_literals_.size()) return;
  }
}

ClauseRef Intake::admit_waiting() {
  ClauseRef conflict = kNoRef;
  while (conflict == kNoRef && waiting()) {
    const Queued queued = queue_[next_++];
    conflict = admit({std::span(queued_literals_).subspan(queued.start, queued.size), queued.id}, queued.redundant);
  }
  if (!waiting()) {
    queue_.clear();
    queued_literals_.clear();
    next_ = 0;
  }
  return conflict;
}

ClauseRef Intake::admit(Premise clause, bool redundant) {
  ClauseId id = clause.id;
  if (formula_.refuted() || !normalise(clause, id)) {
    formula_.prover.release(id);
    return kNoRef;
  }
  if (clause_.size() == 1) {
    core_.backtrack(0);
    formula_.add_unit(clause_[0], id);
    return kNoRef;
  }
  if (assignment_.level() != 0) choose_watches();
  const ClauseRef ref = formula_.add(clause_, id, redundant, static_cast<std::uint32_t>(clause_.size()) - 1);
  formula_.touch(formula_.clauses[ref]);
  return assignment_.is_false(clause_[1]) ? settle(ref) : kNoRef;
}

/// Leaves in `clause_` the distinct literals that have no value at level 0. Returns false if nothing is left to add.
bool Intake::normalise(Premise clause, ClauseId& id) {
  if (present_.size() < 2 * std::size_t{formula_.var_count()}) present_.resize(2 * std::size_t{formula_.var_count()});
  clause_.clear();
  bool satisfied = false;
  bool shortened = false;
  for (const Lit lit : clause.literals) {
    if (assignment_.assigned(lit.var()) && assignment_.level(lit.var()) == 0) {
      (assignment_.is_true(lit) ? satisfied : shortened) = true;
    } else if (std::exchange(present_[lit.code()], 1) == 0) {
      satisfied = satisfied || present_[(~lit).code()] != 0;
      clause_.push_back(lit);
    } else if (core_.extension == nullptr) {
      shortened = true;  // checkers of LRAT may count a repeated literal twice
    }
  }
  for (const Lit lit : clause_) present_[lit.code()] = 0;
  if (satisfied) return false;
  if (clause_.empty()) {
    formula_.refute(clause);
    return false;
  }
  if (shortened) formula_.prover.release(std::exchange(id, formula_.prover.derive(clause_, clause)));
  return true;
}

/// Brings to the front the literals that are not false, or else those that became false last.
void Intake::choose_watches() {
  const auto rank = [&](Lit lit) {
    return assignment_.is_false(lit) ? assignment_.entry(lit.var()).position : UINT32_MAX;
  };
  for (const auto place : {clause_.begin(), clause_.begin() + 1}) {
    std::iter_swap(place, std::max_element(place, clause_.end(), [&](Lit a, Lit b) { return rank(a) < rank(b); }));
  }
}

/// For a clause whose literals are false from the second on.
ClauseRef Intake::settle(ClauseRef ref) {
  const Lit first = formula_.clauses[ref][0];
  const std::uint32_t level = assignment_.level(formula_.clauses[ref][1].var());
  if (assignment_.is_false(first)) {
    if (assignment_.level(first.var()) == level) return ref;
    core_.backtrack(level);
    repeat_late();
    if (assignment_.is_false(first)) return ref;
  }
  if (!assignment_.is_true(first)) formula_.imply(ref);
  if (assignment_.level(first.var()) > level) note_late(ref);
  return kNoRef;
}

void Intake::note_late(ClauseRef ref) {
  if (std::exchange(collections_, formula_.collections()) != formula_.collections()) late_.clear();
  if (!late_.empty() && late_.back().level > assignment_.level()) repeat_undone();
  late_.push_back({ref, assignment_.level()});
}

void Intake::repeat_undone() {
  const std::uint32_t level = assignment_.level();
  if (collections_ != formula_.collections() || level == 0) return late_.clear();
  undone_.clear();
  for (; !late_.empty() && late_.back().level > level; late_.pop_back()) undone_.push_back(late_.back());
  for (auto late = undone_.rbegin(); late != undone_.rend(); ++late) {
    Clause& clause = formula_.clauses[late->ref];
    const auto is_false = [&](Lit lit) { return assignment_.is_false(lit); };
    if (clause.garbage || is_false(clause[0]) || !std::all_of(clause.begin() + 1, clause.end(), is_false)) continue;
    if (!assignment_.is_true(clause[0])) formula_.imply(late->ref);
    if (assignment_.level(clause[1].var()) < level) late_.push_back({late->ref, level});
  }
}

}  // namespace probant::sat
