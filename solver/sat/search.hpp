// Conflict-driven clause learning: the loop that propagates, learns and decides, with the extension inside it.
//
// Assumption `i` is the decision of level `i + 1` (Eén and Sörensson); a level stays empty if it is already true.
// Every schedule runs on counters that go on from one search to the next, so many short searches cost what one long
// search does.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "solver/base/invariants.hpp"
#include "solver/base/statistics.hpp"
#include "solver/sat/core.hpp"
#include "solver/sat/intake.hpp"
#include "solver/sat/learner.hpp"
#include "solver/sat/opening.hpp"
#include "solver/sat/restarts.hpp"
#include "solver/sat/simplify/simplifier.hpp"

namespace probant::sat {

class Search {
 public:
  using Listener = std::function<void(std::span<const Lit>)>;

  /// `in_conflict` is true while the extension's conflict waits.
  Search(Core& core, Intake& intake, bool& in_conflict);

  /// Starts at level 0, and ends there unless the result is `Sat`.
  Result run(std::span<const Lit> assumptions);
  /// At level 0: propagates, with the extension, until nothing changes or the clauses are refuted.
  void propagate_fully();
  void set_conflict(Premise conflict);
  void set_listener(std::uint32_t max_size, Listener listener);

  [[nodiscard]] std::span<const Lit> failed_assumptions() const { return failed_; }
  [[nodiscard]] ClauseId refutation() const { return failed_.empty() ? formula_.empty_clause() : failed_clause_; }
  /// Frees the clause of the failed assumptions.
  void forget_refutation();
  void report(Statistics& statistics) const;

 private:
  void configure();
  void choose_order();
  Result loop();
  bool propagate();
  void resolve_clause_conflict(ClauseRef ref);
  void resolve_extension_conflict();
  void resolve(Premise conflict);
  void assert_learned();
  void keep_if_short(Lemma& lemma);

  bool maintain();
  void restart();
  [[nodiscard]] std::uint32_t reusable_level();
  void rephase();
  void walk();
  void simplify();
  bool return_to_root();
  [[nodiscard]] std::uint64_t search_ticks() const { return formula_.ticks - other_ticks_; }

  std::optional<Result> step();
  bool assume(Lit assumption);
  void decide();
  void open_level();

  Core& core_;
  Formula& formula_;
  Assignment& assignment_;
  Intake& intake_;
  Learner learner_;
  RestartPolicy restarts_;
  Opening opening_;
  Simplifier simplifier_;
  bool configured_ = false;
  InvariantCheck check_invariants_;

  std::vector<Lit> assumptions_;
  std::vector<Lit> failed_;
  ClauseId failed_clause_ = kNoClause;

  bool& in_conflict_;
  Lemma conflict_;
  Listener listener_;
  std::uint32_t listened_size_ = 0;

  bool maintenance_due_ = false;
  std::uint64_t next_reduction_;
  std::uint64_t next_rephase_;
  std::uint64_t other_ticks_ = 0;
  std::uint64_t last_walk_ticks_ = 0;
  std::uint64_t flips_ = 0;
  std::uint64_t decisions_ = 0;
  std::uint64_t reductions_ = 0;
  std::uint64_t rephasings_ = 0;
  std::uint64_t forgotten_ = 0;
  std::uint64_t learned_literals_ = 0;
};

}  // namespace probant::sat
