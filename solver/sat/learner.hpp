// Conflict analysis: the first-UIP clause (Marques-Silva and Sakallah; Zhang et al.), made shorter.
//
// The literals of each lower level are shrunk to that level's own UIP where this brings in nothing new (Feng and
// Bacchus; Fleury and Biere). Otherwise those that the others imply are dropped (Sörensson and Biere).
#pragma once

#include <span>
#include <vector>

#include "solver/sat/formula.hpp"

namespace probant::sat {

/// Learned clauses of at most this LBD, the literal block distance or glue (Audemard and Simon), are kept for good, or
/// while they are used now and then.
inline constexpr std::uint32_t kCoreLbd = 2;
inline constexpr std::uint32_t kMiddleLbd = 6;

class Learner {
 public:
  Learner(Formula& formula, bool shrink) : formula_(formula), assignment_(formula.assignment), shrink_(shrink) {}

  /// Levels up to this one hold assumptions, and do not count for the LBD.
  void set_assumed_levels(std::uint32_t levels) { assumed_levels_ = levels; }
  /// `conflict` has a literal of the current level, which is not 0. Logs the learned clause.
  void analyse(Premise conflict);
  /// Notes that the clause took part in a conflict.
  void use(Clause& clause);
  /// Also counts the reasons of the learned clause's literals as involved (Liang et al.).
  void involve_reasons();

  /// The asserted literal, then the others by falling level.
  [[nodiscard]] std::span<const Lit> clause() const { return clause_; }
  [[nodiscard]] ClauseId id() const { return id_; }
  [[nodiscard]] std::uint32_t lbd() const { return lbd_; }
  /// The variables that the analysis met.
  [[nodiscard]] std::span<Var> involved() { return involved_; }

 private:
  enum Mark : std::uint8_t {
    kSeen = 1,     // in `involved_`
    kImplied = 2,  // false whenever the learned clause is
    kNeeded = 4,   // known not to be implied
    kInBlock = 8,  // met while its level is being shrunk
  };
  struct Level {
    std::uint32_t earliest = UINT32_MAX;  // the first place on the trail of the clause's literals of this level
    std::uint64_t stamp = 0;
  };

  void prepare();
  Lit resolve_to_uip(std::span<const Lit> conflict);
  void shorten();
  Lit shrink_block(std::span<const std::uint32_t> block);
  bool add_to_block(Var var, std::uint32_t level, std::uint32_t& open);
  bool implied(Var var, std::uint32_t depth);
  bool antecedents_implied(Var var, std::uint32_t depth);
  void mark(Var var, Mark mark);
  void log(Premise conflict);

  Formula& formula_;
  const Assignment& assignment_;
  bool shrink_;
  std::uint32_t assumed_levels_ = 0;

  std::vector<Lit> clause_;
  ClauseId id_ = kNoClause;
  std::uint32_t lbd_ = 0;

  std::vector<std::uint8_t> marks_;
  std::vector<Level> levels_;
  std::uint64_t stamp_ = 0;
  std::vector<Var> involved_;
  std::vector<Var> marked_;           // has marks but is not involved
  std::vector<std::uint32_t> lower_;  // places on the trail of the first-UIP clause's literals of lower levels
  std::vector<Var> units_;
  std::vector<Var> resolved_;
  std::vector<Var> block_;
};

}  // namespace probant::sat
