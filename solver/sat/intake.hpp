// Brings the caller's clauses into the formula, at any level.
//
// A clause that would have propagated at a lower level does not make the search go back there. It propagates now, and
// is looked at again after each backtrack until the level that it needed is undone. Missing such an implication would
// cost time only: its literal is watched, so the conflict is still found.
#pragma once

#include <span>
#include <vector>

#include "solver/sat/core.hpp"

namespace probant::sat {

class Intake {
 public:
  explicit Intake(Core& core) : core_(core), formula_(core.formula), assignment_(core.assignment) {}

  /// At level 0, outside a search.
  void add_now(Premise clause, bool redundant);
  void enqueue(Premise clause, bool redundant);
  /// Queues the removed clauses that depend on the variable, which is open afterwards.
  void revive(Var var) {
    if (formula_.flags(var).witness || formula_.flags(var).eliminated) revive_with_dependents(var);
  }
  [[nodiscard]] bool waiting() const { return next_ < queue_.size(); }
  /// Admits queued clauses until one is false above level 0, and returns that one, or `kNoRef`.
  ClauseRef admit_waiting();

  /// The clause's first literal is true at a higher level than its other literals are false.
  void note_late(ClauseRef ref);
  /// Repeats the late implications that backtracking has undone.
  void repeat_late() {
    if (!late_.empty() && late_.back().level > assignment_.level()) repeat_undone();
  }

 private:
  struct Queued {
    std::size_t start;
    std::uint32_t size;
    ClauseId id;
    bool redundant;
  };
  struct Late {
    ClauseRef ref;
    std::uint32_t level;
  };

  void revive_with_dependents(Var var);
  void append(Premise clause, bool redundant);
  ClauseRef admit(Premise clause, bool redundant);
  bool normalise(Premise clause, ClauseId& id);
  void choose_watches();
  ClauseRef settle(ClauseRef ref);
  void repeat_undone();

  Core& core_;
  Formula& formula_;
  Assignment& assignment_;
  std::vector<Queued> queue_;
  std::vector<Lit> queued_literals_;
  std::size_t next_ = 0;
  std::vector<Lit> clause_;
  std::vector<std::uint8_t> present_;  // by literal, while `clause_` is built
  std::vector<Late> late_;             // by rising level
  std::vector<Late> undone_;
  std::uint64_t collections_ = 0;  // the offsets in `late_` are good until the next one
};

}  // namespace probant::sat
