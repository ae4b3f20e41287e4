// The clauses under the current assignment, and unit propagation: what the search and every simplification work on.
//
// Propagation uses two watched literals (Moskewicz et al.) with blockers (Chu, Harwood and Stuckey). Once a literal of
// level 0 has been propagated its reason is a logged unit clause, so no clause is needed as a reason there. While
// watches are connected, exactly the clauses that are not garbage are watched, unless a collection is about to follow.
#pragma once

#include <span>
#include <vector>

#include "solver/sat/assignment.hpp"
#include "solver/sat/clauses.hpp"
#include "solver/sat/prover.hpp"
#include "solver/sat/reasons.hpp"

namespace probant::sat {

struct VarFlags {
  bool frozen : 1 = false;
  bool eliminated : 1 = false;  // in no clause, and never assigned
  bool witness : 1 = false;     // removed clauses depend on the freedom to flip it
  bool touched : 1 = true;      // its irredundant clauses changed since elimination last tried it
};

class Formula {
 public:
  Formula(Assignment& values, const std::vector<proof::Literal>& terms, proof::Writer* writer)
      : assignment(values), reasons(values, clauses, writer), prover(values, reasons, terms, writer) {}

  // Variables.

  Var add_var();
  [[nodiscard]] std::uint32_t var_count() const { return assignment.var_count(); }
  [[nodiscard]] VarFlags& flags(Var var) { return flags_[var]; }
  /// Neither assigned nor eliminated.
  [[nodiscard]] bool open(Var var) const { return !assignment.assigned(var) && !flags_[var].eliminated; }
  /// Variables of outer scopes must keep their clauses, which would otherwise come to rest on inner ones.
  [[nodiscard]] bool removable(Var var) const { return var >= first_scoped_var() && !flags_[var].frozen && open(var); }
  void freeze(Var var);
  [[nodiscard]] std::uint32_t frozen_count() const { return frozen_; }
  void set_eliminated(Var var, bool eliminated);
  [[nodiscard]] std::uint32_t eliminated_count() const { return eliminated_; }
  [[nodiscard]] std::uint32_t open_count() const { return var_count() - eliminated_ - assignment.size(); }

  // Clauses.

  [[nodiscard]] Watches& watches(Lit lit) { return watches_[lit.code()]; }
  /// Stores and watches two or more distinct literals.
  ClauseRef add(std::span<const Lit> literals, ClauseId id, bool redundant = false, std::uint32_t lbd = 0);
  void watch(ClauseRef ref);
  void unwatch(ClauseRef ref);
  /// Makes the clause garbage and deletes it from the certificate. Its watches stay.
  void remove(Clause& clause);
  /// Puts a derived clause of two or more literals, and no more than before, in the place of an unwatched one.
  void replace(Clause& clause, std::span<const Lit> literals, ClauseId id);
  /// Like `replace`, but a single literal becomes a unit, at level 0.
  void strengthen(Clause& clause, std::span<const Lit> literals, ClauseId id);
  /// Makes a clause at least as lasting as one that it subsumes.
  void inherit(Clause& heir, const Clause& subsumed);
  void touch(const Clause& clause);
  /// Frees garbage, and the watches of garbage. Offsets change.
  void collect();
  [[nodiscard]] std::uint64_t collections() const { return collections_; }
  /// At level 0, for simplifications that keep occurrence lists instead.
  void disconnect();
  /// Watches every clause again, after `clean`.
  void reconnect();
  /// At level 0, without watches: leaves no clause with an assigned literal.
  void clean();
  void clean(Clause& clause);

  // Assigning.

  /// Returns a false clause, or `kNoRef` at the fixed point.
  ClauseRef propagate();
  /// Like `propagate` above level 0, but `ignored` implies nothing.
  ClauseRef propagate_without(ClauseRef ignored);
  /// At level 0. Returns false if the formula is refuted.
  bool propagate_units();
  /// Makes the first literal of the clause true.
  void imply(ClauseRef ref);
  void decide(Lit lit) {
    assignment.open_level();
    assignment.assign(lit, Reason());
  }
  template <typename Visit>
  void undo(std::uint32_t level, Visit visit) {
    if (level >= assignment.level()) return;
    assignment.undo(level, visit);
    propagated_ = std::min(propagated_, assignment.size());
    reasons.forget_from(level + 1);
  }
  void undo(std::uint32_t level) {
    undo(level, [](Lit) {});
  }
  /// At level 0. Takes over `id`. The literal may have a value already.
  void add_unit(Lit lit, ClauseId id);
  /// At level 0: gives each implied literal its unit clause.
  void certify_units();

  /// All literals of `conflict` are false at level 0.
  void refute(Premise conflict);
  [[nodiscard]] bool refuted() const { return refuted_; }
  [[nodiscard]] ClauseId empty_clause() const { return empty_clause_; }

  /// At a fixed point of propagation, while watches are connected: null, or what is wrong (invariants.cpp).
  [[nodiscard]] const char* broken_invariant() const;

  // Scopes, at level 0.

  void push();
  void pop();
  [[nodiscard]] Var first_scoped_var() const { return scopes_.empty() ? 0 : scopes_.back().vars; }

  Assignment& assignment;
  ClauseArena clauses;
  Reasons reasons;
  Prover prover;
  /// Work, in estimated cache lines: the clock of every schedule and effort limit.
  std::uint64_t ticks = 0;
  std::uint64_t propagations = 0;

 private:
  struct Scope {
    std::uint32_t vars;
    std::uint32_t trail;
  };

  template <bool Ignoring>
  ClauseRef propagate_trail(ClauseRef ignored);
  void remove_scoped_clauses(Var first);
  [[nodiscard]] const char* broken_trail() const;
  [[nodiscard]] const char* broken_watches() const;

  std::vector<Watches> watches_;
  std::vector<VarFlags> flags_;
  std::vector<Scope> scopes_;
  std::vector<Lit> scratch_;
  std::vector<std::uint32_t> visits_;
  std::uint32_t propagated_ = 0;
  std::uint32_t certified_ = 0;
  std::uint32_t eliminated_ = 0;
  std::uint32_t frozen_ = 0;
  std::uint64_t collections_ = 0;
  bool refuted_ = false;
  ClauseId empty_clause_ = kNoClause;
};

}  // namespace probant::sat
