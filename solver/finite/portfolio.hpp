// The search at one size: the cell search and the SAT encoding in turns, until one of them has the answer.
//
// Turns go by counted work, never by time. Each method is charged the estimated cost of its set-up beforehand, so one
// that is dear to start is never started on a problem that the other finds easy.
#pragma once

#include <memory>
#include <mutex>
#include <optional>

#include "solver/finite/sat_search.hpp"
#include "solver/finite/team.hpp"

namespace probant::finite {

/// A theory, with what is derived from it once for all sizes.
struct Question {
  Question(Theory clauses, const Settings& chosen);

  Theory theory;
  Settings settings;
  Structure structure;
  Theory relational;  // empty if the SAT encoding is not used
};

/// What the threads that search one size share.
class Task {
 public:
  Task(const Question& asked, Sizes chosen);

  /// Whether any method can hold the problem.
  [[nodiscard]] bool fits() const { return uses_cells || uses_sat; }
  /// Made by the first call.
  const Tree& tree();

  const Question& question;
  const Sizes sizes;
  const double sat_literals;
  const bool uses_cells;
  const bool uses_sat;
  Team team;

 private:
  std::once_flag made_;
  std::optional<Tree> tree_;
};

/// One thread's part. Only the leader runs the SAT encoding.
class Portfolio {
 public:
  /// The task must fit.
  Portfolio(Task& task, bool is_leader, Pulse pulse, Counters& counters);
  Portfolio(const Portfolio&) = delete;
  Portfolio& operator=(const Portfolio&) = delete;
  ~Portfolio();

  /// Takes one short turn.
  Progress run();
  /// After `Model`.
  [[nodiscard]] Tables tables() const { return sat_was_last_ ? sat_->tables() : cells_->tables(); }
  /// See `CellSearch::charge`.
  void charge(std::uint64_t work) {
    if (cells_) cells_->charge(work);
  }

 private:
  [[nodiscard]] bool is_turn_of_sat() const;
  Progress run_cells();

  Task& task_;
  bool uses_sat_;
  Pulse pulse_;
  Counters& counters_;
  std::optional<CellSearch> cells_;
  std::optional<SatSearch> sat_;
  double cells_handicap_ = 0;
  double sat_weight_ = 1;
  bool has_tree_ = false;
  bool has_branch_ = false;
  bool sat_was_last_ = false;
};

}  // namespace probant::finite
