#include "solver/sat/score_heap.hpp"

#include <utility>

namespace probant::sat {

void ScoreHeap::truncate(std::uint32_t count) {
  for (Var var = count; var < places_.size(); ++var) erase(var);
  scores_.resize(count);
  places_.resize(count);
}

void ScoreHeap::erase(Var var) {
  const std::uint32_t place = std::exchange(places_[var], kAbsent);
  if (place == kAbsent) return;
  const Var last = heap_.back();
  heap_.pop_back();
  if (last == var) return;
  if (scores_[last] > scores_[var]) return lift(last, place);
  sink(last, place);
}

void ScoreHeap::clear() {
  for (const Var var : heap_) places_[var] = kAbsent;
  heap_.clear();
}

void ScoreHeap::set_score(Var var, double score) {
  const double old = std::exchange(scores_[var], score);
  if (places_[var] == kAbsent) return;
  if (score > old) return lift(var, places_[var]);
  sink(var, places_[var]);
}

void ScoreHeap::scale(double factor) {
  for (double& score : scores_) score *= factor;
}

void ScoreHeap::lift(Var var, std::uint32_t place) {
  const double score = scores_[var];
  while (place != 0) {
    const std::uint32_t parent = (place - 1) / 2;
    if (scores_[heap_[parent]] >= score) break;
    places_[heap_[place] = heap_[parent]] = place;
    place = parent;
  }
  places_[heap_[place] = var] = place;
}

void ScoreHeap::sink(Var var, std::uint32_t place) {
  const double score = scores_[var];
  const std::size_t size = heap_.size();
  for (std::uint32_t child = 2 * place + 1; child < size; child = 2 * place + 1) {
    if (child + 1 < size) child += scores_[heap_[child + 1]] > scores_[heap_[child]] ? 1 : 0;
    if (scores_[heap_[child]] <= score) break;
    places_[heap_[place] = heap_[child]] = place;
    place = child;
  }
  places_[heap_[place] = var] = place;
}

}  // namespace probant::sat
