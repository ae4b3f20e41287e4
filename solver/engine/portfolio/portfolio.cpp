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

// Local search succeeds soon or not at all, so past this many steps its turns grow more slowly than the engine's.
constexpr std::uint64_t kLastEqualTurn = 200000;
constexpr std::uint64_t kLaterShare = 8;

struct Member {
  Scheduler::Kind kind;
  /// Cheap. If it holds, `make` may still return null.
  bool (*may_apply)(const TermTable& terms, const Options& options, Terms formulas);
  std::unique_ptr<ModelSearch> (*make)(TermTable& terms, const Options& options, Budget& budget, Terms formulas);
};

// Lazy instantiation suits large signatures with small models, and going through all cells suits algebras.
constexpr Member kMembers[] = {
    {Scheduler::Kind::Quantified, FiniteModels::applies, FiniteModels::make},
    {Scheduler::Kind::Quantified, FiniteModels::applies, make_cell_search},
    {Scheduler::Kind::Ground, wants_value_search, make_value_search},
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
    if (member.kind == kind && member.may_apply(terms_, options_, formulas)) players.push_back({&member});
  }
  for (std::uint64_t turn = kFirstTurn; !budget_.exhausted() && (own != nullptr || !players.empty());
       turn += turn / 2) {
    // Local search goes first, since it often finds a model before the engine would have built its circuits.
    if (own != nullptr && (kind == Kind::Quantified || turn > kFirstTurn || players.empty())) {
      const Outcome outcome = own->resume(players.empty() ? Search::kUnlimited : turn);
      if (outcome == Outcome::Sat) return {sat::Result::Sat};
      if (outcome == Outcome::Unsat) return {sat::Result::Unsat};
      if (outcome == Outcome::GaveUp) own = nullptr;
      if (budget_.exhausted()) break;
    }
    for (Player& player : players) {
      if (!player.search) player.search = player.member->make(terms_, options_, budget_, formulas);
      const Outcome outcome =
          take_turn(player, budget_, kind == Kind::Ground ? std::min(turn, kLastEqualTurn + turn / kLaterShare) : turn);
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
