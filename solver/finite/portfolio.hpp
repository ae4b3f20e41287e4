// The search at one size: up to three complete methods in turns, until one of them has the answer. They are the cell
// search, a rival that chooses the witnesses of disequations first and not last, and the SAT encoding.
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
  Question(Theory clauses, const Settings& chosen, Watch limits = {});

  Theory theory;
  Settings settings;
  Watch watch;  // over all set-up, for one thread at a time
  Structure structure;
  Theory relational;  // empty if the SAT encoding is not used
};

/// What the threads that search one size share.
class Task {
 public:
  Task(const Question& asked, Sizes chosen);

  /// Whether any method can hold the problem.
  [[nodiscard]] bool fits() const { return uses_cells || uses_sat; }
  /// Made by the first call. Throws `LimitReached`.
  const Tree& tree();

  const Question& question;
  const Sizes sizes;
  const double sat_literals;
  const bool uses_cells;
  const bool uses_sat;
  Team team;

 private:
  std::mutex making_;
  std::optional<Tree> tree_;
};

/// One thread's part. All share the cell search, the first runs the SAT encoding, and the last the rival.
class Portfolio {
 public:
  /// The task must fit.
  Portfolio(Task& task, std::uint32_t thread, Pulse pulse, Counters& counters);
  Portfolio(const Portfolio&) = delete;
  Portfolio& operator=(const Portfolio&) = delete;
  ~Portfolio();

  /// Takes one short turn.
  Progress run();
  /// After `Model`.
  [[nodiscard]] Tables tables() const;
  /// Counts work that the last model has cost elsewhere.
  void charge(std::uint64_t work);

 private:
  enum class Lane : std::uint8_t { Cells, Rival, Sat };

  [[nodiscard]] Lane next_lane() const;
  Progress prepare_cells();
  Progress run_cells();
  Progress run_rival();
  Progress run_sat();

  Task& task_;
  Pulse pulse_;
  Counters& counters_;
  std::optional<CellSearch> cells_;
  std::optional<Agenda> rival_agenda_;
  std::optional<CellSearch> rival_;
  std::optional<SatSearch> sat_;
  bool uses_rival_;
  bool uses_sat_;
  double side_weight_ = 1;  // how many times the work of the rival and of the SAT encoding counts
  double cells_handicap_ = 0;
  bool has_tree_ = false;
  bool has_branch_ = false;
  Lane lane_ = Lane::Cells;
};

}  // namespace probant::finite
