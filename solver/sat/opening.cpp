#include "solver/sat/opening.hpp"

#include <optional>

#include "solver/sat/lucky.hpp"
#include "solver/sat/walk.hpp"

namespace probant::sat {

namespace {

enum Engine : std::uint8_t { kAuto, kCdcl, kLookahead };

constexpr std::uint32_t kMaxRandomWidth = 7;
constexpr std::uint32_t kMinRandomVars = 50;  // below that any engine is quick

/// The width of nine clauses in ten, or 0.
std::uint32_t common_width(const Formula& formula) {
  std::array<std::size_t, kMaxRandomWidth + 1> counts{};
  for (const ClauseRef ref : formula.clauses.all()) {
    const Clause& clause = formula.clauses[ref];
    if (!clause.garbage && !clause.redundant && clause.size <= kMaxRandomWidth) ++counts[clause.size];
  }
  const auto* const most = std::ranges::max_element(counts);
  return 10 * *most > 9 * formula.clauses.irredundant() ? static_cast<std::uint32_t>(most - counts.data()) : 0;
}

}  // namespace

/// Local search starts with as much work as the tree gets. The longer it fails the less it gets, but on a large formula
/// the tree is hopeless, so its share falls more slowly there.
std::uint64_t walk_ticks(std::uint64_t vars, std::uint64_t turn) {
  const std::uint64_t half_life = std::min(vars * vars / 8000 + 1, kTurnTicks);
  return std::max(kTurnTicks * half_life / (half_life + turn), kTurnTicks / 20);
}

bool prefers_lookahead(Core& core) {
  const std::int32_t engine = core.options.engine;
  return engine != kCdcl && core.formula.propagate_units() && (engine == kLookahead || looks_random(core.formula));
}

bool walks_beside_lookahead(const Options& options) { return options.engine == kAuto && options.walk != 0; }

bool looks_random(const Formula& formula) {
  const std::uint32_t width = common_width(formula);
  if (width < 3 || formula.open_count() < kMinRandomVars) return false;
  std::vector<std::uint64_t> pairs;
  for (const ClauseRef ref : formula.clauses.all()) {
    const Clause& clause = formula.clauses[ref];
    if (clause.garbage || clause.redundant || clause.size != width) continue;
    for (const Lit first : clause) {
      for (const Lit second : clause) {
        if (first < second) pairs.push_back(std::uint64_t{first.var()} << 32 | second.var());
      }
    }
  }
  std::ranges::sort(pairs);
  double meetings = 0;  // of two clauses in one pair of variables
  for (std::size_t index = 1, run = 0; index < pairs.size(); ++index) {
    run = pairs[index] == pairs[index - 1] ? run + 1 : 0;
    meetings += static_cast<double>(run);
  }
  const double density = static_cast<double>(pairs.size()) / formula.open_count();
  return meetings <= 1.5 * density * density + 20;
}

void Opening::run() {
  // Asking again is worth a pass over the clauses only when there are many new ones.
  const Options& options = core_.options;
  const bool grown = formula_.clauses.irredundant() > 2 * clauses_seen_;
  if (!(grown || options.engine == kLookahead) || !formula_.propagate_units()) return;
  clauses_seen_ = formula_.clauses.irredundant();
  if (options.engine == kLookahead) return look_ahead(false);
  if (options.lucky != 0 && try_lucky_phases(core_)) {
    ++lucky_;
    return core_.phases.reset_to_saved();
  }
  if (options.engine == kAuto && looks_random(formula_)) look_ahead(options.walk != 0);
}

void Opening::look_ahead(bool with_walks) {
  formula_.disconnect();
  formula_.clean();
  formula_.reconnect();
  Lookahead lookahead(formula_, counters_);
  std::optional<Walker> walker;
  if (with_walks) walker.emplace(core_);
  for (std::uint64_t turn = 0; !core_.budget.exhausted() && !formula_.refuted(); ++turn) {
    if (walker && walker->walk({formula_, core_.budget, walk_ticks(formula_.open_count(), turn)})) break;
    if (lookahead.search({formula_, core_.budget, kTurnTicks}) != Result::Sat) continue;
    for (const Lit lit : lookahead.model()) core_.phases.save(lit);
    break;
  }
  if (walker) flips_ += walker->flips();
  core_.phases.reset_to_saved();
}

void Opening::report(Statistics& statistics) const {
  statistics.add("sat.lucky", lucky_);
  if (counters_.looks == 0 && flips_ == 0) return;
  statistics.add("lookahead.nodes", counters_.nodes);
  statistics.add("lookahead.looks", counters_.looks);
  statistics.add("lookahead.double_looks", counters_.double_looks);
  statistics.add("lookahead.implied", counters_.implied);
  statistics.add("lookahead.flips", flips_);
}

}  // namespace probant::sat
