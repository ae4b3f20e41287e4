#include "solver/engine/portfolio/portfolio.hpp"

#include <algorithm>
#include <memory>
#include <utility>

#include "solver/engine/portfolio/finite_models.hpp"
#include "solver/engine/portfolio/model_search.hpp"

namespace probant {

namespace {

using Outcome = Search::Outcome;

constexpr std::uint64_t kFirstTurn = 3000;  // steps

struct Member {
  Scheduler::Kind kind;
  /// Cheap. If it holds, `make` may still return null.
  bool (*may_apply)(const TermTable& terms, const Options& options, Terms formulas);
  MakeSearch* make;
  /// Its turn, given that of the engine; 0 to sit it out.
  std::uint64_t (*share)(std::uint64_t turn);
  /// Whether the engine sits out the first turn.
  bool goes_first = false;
};

template <std::int32_t Options::*kOption>
bool is_on(const TermTable& /*terms*/, const Options& options, Terms /*formulas*/) {
  return options.*kOption != 0;
}

std::uint64_t equal_share(std::uint64_t turn) { return turn; }
/// Local search succeeds soon or not at all.
std::uint64_t falling_share(std::uint64_t turn) { return std::min(turn, 200000 + turn / 8); }
/// Circuits in smaller formats are worth building only once the cheap methods have failed.
std::uint64_t late_share(std::uint64_t turn) { return turn < 20000 ? 0 : turn / 5; }

// Lazy instantiation suits large signatures with small models, and going through all cells suits algebras. Local search
// often finds a model before the engine would have built its circuits.
constexpr Member kMembers[] = {
    {Scheduler::Kind::Quantified, FiniteModels::applies, FiniteModels::make, equal_share},
    {Scheduler::Kind::Quantified, FiniteModels::applies, make_cell_search, equal_share},
    {Scheduler::Kind::Ground, is_on<&Options::float_local_search>, make_value_search, falling_share, true},
    {Scheduler::Kind::Ground, is_on<&Options::float_approximation>, make_narrow_search, late_share},
};

bool satisfies(Model& model, Terms formulas) {
  try {
    return std::ranges::all_of(formulas, [&](Term formula) { return model.evaluate(formula) == kTrue; });
  } catch (const NotEvaluable&) {
    return false;
  }
}

struct Player {
  const Member* member;
  std::unique_ptr<ModelSearch> search{};
  std::int64_t credit = 0;  // steps
  bool is_running = true;
};

Outcome take_turn(Player& player, const Budget& budget, std::uint64_t steps) {
  if (!player.search) return Outcome::GaveUp;
  player.credit += static_cast<std::int64_t>(steps);
  if (player.credit <= 0 || budget.exhausted()) return Outcome::Paused;
  const std::uint64_t before = budget.steps();
  const Outcome outcome = player.search->resume(static_cast<std::uint64_t>(player.credit));
  player.credit -= static_cast<std::int64_t>(budget.steps() - before);
  return outcome;
}

}  // namespace

Scheduler::Finding Portfolio::run(Search* own, std::vector<Term> formulas, Kind kind) {
  std::vector<Player> players;
  for (const Member& member : kMembers) {
    if (kind == Kind::Quantified && own != nullptr && options_.patterns_only != 0) break;
    if (member.kind == kind && member.may_apply(terms_, options_, formulas)) players.push_back({&member});
  }
  for (std::uint64_t turn = kFirstTurn; !budget_.exhausted() && (own != nullptr || !players.empty());
       turn += turn / 2) {
    const auto goes_first = [](const Player& player) { return player.member->goes_first; };
    if (own != nullptr && (turn > kFirstTurn || std::ranges::none_of(players, goes_first))) {
      const Outcome outcome = own->resume(players.empty() ? Search::kUnlimited : turn);
      if (outcome == Outcome::Sat) return {sat::Result::Sat};
      if (outcome == Outcome::Unsat) return {sat::Result::Unsat};
      if (outcome == Outcome::GaveUp) own = nullptr;
      if (budget_.exhausted()) break;
    }
    for (Player& player : players) {
      const std::uint64_t share = player.member->share(turn);
      if (share == 0) continue;
      if (!player.search) player.search = player.member->make(terms_, options_, budget_, formulas);
      const Outcome outcome = take_turn(player, budget_, share);
      player.is_running = outcome == Outcome::Paused;
      if (outcome == Outcome::Sat) {
        Model model = player.search->model();
        if (satisfies(model, formulas)) return {sat::Result::Sat, std::move(model)};
      }
      if (outcome == Outcome::Unsat) {
        players.clear();
        break;
      }
    }
    std::erase_if(players, [](const Player& player) { return !player.is_running; });
  }
  return {};
}

}  // namespace probant
