#include "solver/engine/model_turns.hpp"

#include <algorithm>
#include <utility>

namespace probant {

ModelTurns::ModelTurns(TermTable& terms, const Options& options, Budget& budget, std::vector<Term> formulas,
                       ModelSearch::Maker make_other)
    : terms_(terms), options_(options), budget_(budget), formulas_(std::move(formulas)), make_other_(make_other) {
  own_.is_running = options.finite_models != 0 && FiniteModels::applies(terms, formulas_);
  other_.is_running = own_.is_running && make_other != nullptr;
}

std::optional<Model> ModelTurns::take_turn(std::uint64_t steps) {
  if (own_.is_running) {
    if (!own_search_) own_search_.emplace(terms_, options_, budget_, formulas_);
    if (std::optional<Model> model = play(own_, *own_search_, steps)) return model;
    if (own_search_->is_refuted()) other_.is_running = false;
  }
  if (other_.is_running && !other_search_) {
    other_search_ = make_other_(terms_, formulas_, budget_);
    other_.is_running = other_search_ != nullptr;
  }
  if (!other_.is_running) return std::nullopt;
  std::optional<Model> model = play(other_, *other_search_, steps);
  return model && satisfies(*model) ? std::move(model) : std::nullopt;
}

std::optional<Model> ModelTurns::play(Player& player, ModelSearch& search, std::uint64_t steps) {
  player.credit += static_cast<std::int64_t>(steps);
  if (player.credit <= 0 || budget_.exhausted()) return std::nullopt;
  const std::uint64_t before = budget_.steps();
  const sat::Result result = search.search(static_cast<std::uint64_t>(player.credit));
  player.credit -= static_cast<std::int64_t>(budget_.steps() - before);
  player.is_running = result == sat::Result::Unknown;
  return result == sat::Result::Sat ? std::optional(search.model()) : std::nullopt;
}

bool ModelTurns::satisfies(Model& model) const {
  try {
    return std::ranges::all_of(formulas_, [&](Term formula) { return model.evaluate(formula) == kTrue; });
  } catch (const NotEvaluable&) {
    return false;
  }
}

}  // namespace probant
