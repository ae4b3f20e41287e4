// What comes before CDCL when there is neither an extension nor an assumption: lucky phases, and the choice of engine.
//
// Look-ahead takes the formulas that look random, where learned clauses are of little use, in turn with local search.
// Either refutes the formula or leaves a model in the phases, which CDCL then follows without a conflict.
#pragma once

#include "solver/base/statistics.hpp"
#include "solver/sat/core.hpp"
#include "solver/sat/lookahead/lookahead.hpp"

namespace probant::sat {

class Opening {
 public:
  explicit Opening(Core& core) : core_(core), formula_(core.formula) {}

  /// At level 0.
  void run();
  void report(Statistics& statistics) const;

 private:
  void look_ahead(bool with_walks);

  Core& core_;
  Formula& formula_;
  std::size_t clauses_seen_ = 0;
  Lookahead::Counters counters_;
  std::uint64_t lucky_ = 0;
  std::uint64_t flips_ = 0;
};

/// True if nearly all clauses have one width, and pairs of variables meet in them about as often as by chance.
bool looks_random(const Formula& formula);

// The same choices, for a search that is cut into cubes.

/// At level 0, with neither an extension nor an assumption.
bool prefers_lookahead(Core& core);
bool walks_beside_lookahead(const Options& options);
/// The work of the tree in one turn, and that of local search.
inline constexpr std::uint64_t kTurnTicks = 1'000'000;
std::uint64_t walk_ticks(std::uint64_t vars, std::uint64_t turn);

}  // namespace probant::sat
