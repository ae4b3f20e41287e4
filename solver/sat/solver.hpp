// The CDCL core, for DIMACS and SMT alike.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "proofs/writer.hpp"
#include "solver/base/budget.hpp"
#include "solver/base/options.hpp"
#include "solver/base/statistics.hpp"
#include "solver/sat/assignment.hpp"
#include "solver/sat/extension.hpp"
#include "solver/sat/literal.hpp"

namespace probant::sat {

struct Core;

enum class ClauseKind : std::uint8_t { Permanent, Forgettable };

class Solver {
 public:
  /// `writer` is null when nothing is logged.
  Solver(const Options& options, Budget& budget, proof::Writer* writer);
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  ~Solver();
  void attach(Extension& extension);

  // Building. All of it is allowed between searches and, from an extension, during one.

  /// `term` is the variable's literal in the certificate, of either sign. Variables may share one.
  Var new_var(proof::Literal term = 0);
  [[nodiscard]] std::uint32_t var_count() const { return assignment_.var_count(); }
  [[nodiscard]] proof::Literal proof_literal(Lit lit) const { return terms_[lit.var()] ^ (lit.code() & 1U); }
  /// Keeps the variable from being eliminated or replaced, and brings it back if it was.
  void freeze(Var var);
  /// Takes over `id`, a stored clause with these literals, but for any that stand for `false`. The clause may have
  /// repeats, be a tautology, be false or unit under the trail, or mention eliminated variables, which then return.
  /// During a search it waits until the extension returns; the solver then backtracks as far as the clause needs.
  void add_clause(std::span<const Lit> literals, proof::ClauseId id, ClauseKind kind = ClauseKind::Permanent);
  /// The value to try first.
  void set_phase(Lit lit);
  /// The variable with the sign that it had last.
  [[nodiscard]] Lit saved_phase(Var var) const;
  /// Moves the variable ahead in the order of decisions, as a conflict would.
  void bump(Var var);

  // Scopes. Between searches only.

  /// At level 0, with the extension. Returns false if the clauses are refuted.
  bool propagate();
  /// First propagates level 0 to a fixed point, with the extension, which may log steps.
  void push();
  /// Removes the variables made since `push` and every clause and unit that mentions one, in time that follows their
  /// number. Other clauses and units stay, in order. The trail that `push` saw stays a prefix of the trail.
  void pop();

  // Searching.

  /// After `Sat` the assignment stays, in the extension too, until `cancel`.
  Result solve(std::span<const Lit> assumptions = {});
  /// A search ends with `Unknown` once the budget has counted this many steps. The next one goes on with its clauses.
  void pause_at(std::uint64_t steps);
  [[nodiscard]] std::uint64_t steps_until_pause() const;
  /// Returns to level 0. Needed after `solve` before anything is built, pushed or popped.
  void cancel();
  /// Promises that no clause is added between searches any more, so that eliminated clauses leave the certificate.
  void set_last_search();
  /// Lets searches add variables, each a new term of the certificate. Not with an extension or scopes.
  void allow_own_vars();
  /// After `Sat`: the literal's value, also where its variable was eliminated.
  [[nodiscard]] bool model_value(Lit lit) const;
  /// After `Unsat`: the assumptions that were needed, none if the clauses are unsatisfiable.
  [[nodiscard]] std::span<const Lit> failed_assumptions() const;
  /// After `Unsat`: the clause of their negations. The solver keeps its number, valid until the next search.
  [[nodiscard]] proof::ClauseId refutation() const;

  // For the extension. `imply` and `set_conflict` are for its calls from a search.

  [[nodiscard]] Value value(Lit lit) const { return assignment_.value(lit); }
  [[nodiscard]] std::uint32_t level() const { return assignment_.level(); }
  [[nodiscard]] std::uint32_t level(Var var) const { return assignment_.level(var); }
  [[nodiscard]] std::span<const Lit> trail() const { return assignment_.trail(); }
  /// Of a variable of level 0, or `kNoClause` while the certificate has none yet.
  [[nodiscard]] proof::ClauseId unit_clause(Var var) const;
  /// Makes the unassigned `lit` true at the current level. `token`, of 30 bits, comes back in `Extension::explain`.
  void imply(Lit lit, std::uint32_t token) { assignment_.assign(lit, Reason(Reason::Kind::Token, token)); }
  /// Takes over `id`. All literals are false, at any levels; they may repeat, and there may be none. The first conflict
  /// stands until the solver has analysed it.
  void set_conflict(std::span<const Lit> literals, proof::ClauseId id);
  [[nodiscard]] bool in_conflict() const { return in_conflict_; }
  [[nodiscard]] std::uint64_t conflicts() const;

  /// Shows each learned clause of at most `max_size` literals to `listener`, which may not change the solver.
  void set_learned_listener(std::uint32_t max_size, std::function<void(std::span<const Lit>)> listener);
  void report(Statistics& statistics) const;
  /// For other parts of this layer.
  Core& core();

 private:
  struct Parts;

  // What the extension reads in its inner loops lives here, and all the rest behind the pointer.
  Assignment assignment_;
  std::vector<proof::Literal> terms_;
  bool in_conflict_ = false;
  std::unique_ptr<Parts> parts_;
};

}  // namespace probant::sat
