// A binary heap of variables, greatest score first. A variable keeps its score while it is outside.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/sat/literal.hpp"

namespace probant::sat {

class ScoreHeap {
 public:
  void add_var() {
    scores_.push_back(0);
    places_.push_back(kAbsent);
  }
  void truncate(std::uint32_t count);

  [[nodiscard]] bool empty() const { return heap_.empty(); }
  [[nodiscard]] Var top() const { return heap_.front(); }
  [[nodiscard]] double score(Var var) const { return scores_[var]; }
  void insert(Var var) {
    if (places_[var] != kAbsent) return;
    heap_.push_back(var);
    lift(var, static_cast<std::uint32_t>(heap_.size()) - 1);
  }
  void erase(Var var);
  /// Keeps the scores.
  void clear();
  void set_score(Var var, double score);
  void scale(double factor);

 private:
  static constexpr std::uint32_t kAbsent = UINT32_MAX;

  void lift(Var var, std::uint32_t place);
  void sink(Var var, std::uint32_t place);

  std::vector<double> scores_;
  std::vector<std::uint32_t> places_;
  std::vector<Var> heap_;
};

}  // namespace probant::sat
