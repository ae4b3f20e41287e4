// How reasoning beyond clauses takes part in the search. The SMT engine is the one implementation.
//
// The extension reads the solver's trail, which is in level order while one is attached. It answers through
// `Solver::imply`, `Solver::set_conflict`, `Solver::add_clause` and `Solver::new_var`.
#pragma once

#include <cstdint>
#include <vector>

#include "proofs/steps.hpp"
#include "solver/sat/literal.hpp"

namespace probant::sat {

/// A valid clause, already logged if logging is on. The solver takes over its number.
struct Lemma {
  std::vector<Lit> literals;
  proof::ClauseId id = proof::kNoClause;
};

enum class FinalCheck : std::uint8_t {
  Consistent,  // the assignment is a model
  Continue,    // there is a new conflict, implication, clause or variable
  Restart,     // the same, and the next decision is to be the first
  GiveUp,
};

class Extension {
 public:
  Extension() = default;
  Extension(const Extension&) = delete;
  Extension& operator=(const Extension&) = delete;
  virtual ~Extension() = default;

  /// Called at each fixed point of unit propagation, again and again until it implies and adds nothing.
  virtual void propagate() = 0;
  /// Called when every variable that may be decided has a value.
  virtual FinalCheck final_check() = 0;
  /// Fills the empty `lemma` with `implied`, first, and then false literals that were assigned before it; a literal
  /// may be repeated. It may not change the solver.
  virtual void explain(Lit implied, std::uint32_t token, Lemma& lemma) = 0;

  /// Called before each decision. All of the trail has then been propagated.
  virtual void open_level() = 0;
  /// Called after the solver has undone the levels above `level`.
  virtual void backtrack(std::uint32_t level) = 0;
  /// Given the literal that the solver is about to decide, returns the unassigned one to decide, usually the same.
  virtual Lit decide(Lit proposed) { return proposed; }
  /// Called after each restart, between propagation and the next decision. It may add variables and clauses.
  virtual void restarted() {}
  /// Asked once, before the first search: whether to start in stable mode.
  [[nodiscard]] virtual bool favours_stable_search() const { return false; }
  /// Conflicts and explanations of up to this many literals become learned clauses once they have been resolved on.
  [[nodiscard]] virtual std::size_t max_kept_lemma() const { return 0; }
};

}  // namespace probant::sat
