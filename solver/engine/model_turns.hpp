// Shares the steps that are meant for finite models between the engine's own search and one that it is given.
//
// The engine's own instantiates lazily, which suits large signatures with small models; one that goes through all cells
// of a size suits algebras. Neither is made before its first turn, and what one overspends is taken from its next
// turns.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "solver/engine/finite_models.hpp"

namespace probant {

class ModelTurns {
 public:
  /// `make_other` may be null.
  ModelTurns(TermTable& terms, const Options& options, Budget& budget, std::vector<Term> formulas,
             ModelSearch::Maker make_other);

  /// Whether another turn could find anything.
  [[nodiscard]] bool has_hope() const { return own_.is_running || other_.is_running; }
  /// Gives each search this many steps more. A model has been evaluated, within the checker's limits.
  std::optional<Model> take_turn(std::uint64_t steps);

 private:
  struct Player {
    bool is_running = false;
    std::int64_t credit = 0;  // steps
  };

  std::optional<Model> play(Player& player, ModelSearch& search, std::uint64_t steps);
  bool satisfies(Model& model) const;

  TermTable& terms_;
  const Options& options_;
  Budget& budget_;
  std::vector<Term> formulas_;
  ModelSearch::Maker make_other_;
  Player own_;
  Player other_;
  std::optional<FiniteModels> own_search_;
  std::unique_ptr<ModelSearch> other_search_;
};

}  // namespace probant
