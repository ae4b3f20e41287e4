// Decides when to simplify, and how much each technique may spend (Järvisalo, Heule and Biere: inprocessing).
//
// A round costs a few passes over the clauses, so it waits until the search has done about as much work. Easy problems
// and short incremental searches then never pay for it. Beyond that each technique gets a share of the search's ticks,
// and one that achieves nothing sits out more and more rounds.
#pragma once

#include <cstdint>

#include "solver/base/statistics.hpp"
#include "solver/sat/core.hpp"
#include "solver/sat/simplify/effort.hpp"

namespace probant::sat {

/// What a technique may spend in a round.
struct Share {
  std::uint64_t percent;    // of the search's ticks since the last round
  std::uint64_t passes;     // over the clauses, besides
  std::uint64_t ticks = 0;  // besides, for work that grows faster than the clauses
};

class Simplifier {
 public:
  explicit Simplifier(Core& core) : core_(core), formula_(core.formula) {}

  /// `search_ticks` counts all work so far but for simplification and local search.
  [[nodiscard]] bool due(std::uint64_t search_ticks) const;
  /// At level 0, propagated. The units that it finds are propagated too, but not by the extension.
  void run(std::uint64_t search_ticks);
  void report(Statistics& statistics) const;

 private:
  struct Technique {
    std::uint64_t achieved = 0;
    std::uint64_t ticks = 0;
    std::uint32_t pause = 0;
    std::uint32_t waiting = 0;
  };

  /// For testing: small formulas get simplified too.
  [[nodiscard]] bool eager() const { return core_.options.inprocess == 2; }
  template <typename Run>
  std::uint64_t attempt(Technique& technique, std::int32_t enabled, Run run);
  template <typename Run>
  std::uint64_t account(Technique& technique, Run run);
  [[nodiscard]] Effort effort(Share share) const;
  void clean();
  void substitute();
  void vivify_tiers();
  void eliminate_rounds();

  Core& core_;
  Formula& formula_;
  std::uint64_t rounds_ = 0;
  std::uint64_t last_conflicts_ = 0;
  std::uint64_t last_ticks_ = 0;
  std::uint64_t earned_ticks_ = 0;  // by the search since the last round
  std::uint32_t cleaned_units_ = 0;
  std::uint32_t growth_ = 0;
  Var probe_cursor_ = 0;
  Technique congruence_;
  Technique parity_;
  Technique sweeping_;
  Technique substitution_;
  Technique probing_;
  Technique vivification_;
  Technique subsumption_;
  Technique blocking_;
  Technique elimination_;
  Technique factoring_;
};

}  // namespace probant::sat
