// The open variables by score, as VSIDS wants them (Moskewicz et al.; Eén and Sörensson).
//
// A conflict changes few scores, while a backjump reopens many variables, and a plain heap pays for each of those. So
// only variables that were bumped recently live in a heap. The others stand in a sorted list, where to reopen one is to
// move a cursor. When the heap has cost about as much as a merge would, its variables are merged into the list.
// Among equal scores the list has older variables first, so that a search starts out in the order of the input.
//
// Invariants: an open variable is either recent and in the heap, or in the list at or after the cursor. The list is in
// order of falling score, with gaps where variables have left.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "solver/sat/formula.hpp"
#include "solver/sat/score_heap.hpp"

namespace probant::sat {

inline constexpr Var kNoVar = UINT32_MAX;

class Ranking {
 public:
  explicit Ranking(const Formula& formula) : formula_(formula) {}

  /// It is ranked from its first `reopen`.
  void add_var();
  void truncate(std::uint32_t count);

  /// The open variable of the greatest score. There must be one.
  Var first();
  void reopen(Var var) {
    if (places_[var] < kRecent) {
      cursor_ = std::min(cursor_, places_[var]);
    } else {
      make_recent(var);
      heap_.insert(var);
    }
  }
  [[nodiscard]] double score(Var var) const { return heap_.score(var); }
  void raise(Var var, double amount);
  void scale(double factor) { heap_.scale(factor); }

 private:
  static constexpr std::uint32_t kRecent = UINT32_MAX - 1;
  static constexpr std::uint32_t kUnranked = UINT32_MAX;

  void make_recent(Var var) {
    if (places_[var] == kRecent) return;
    if (places_[var] != kUnranked) sorted_[places_[var]] = kNoVar;
    places_[var] = kRecent;
    recent_.push_back(var);
  }
  void merge_if_due();
  void merge();

  const Formula& formula_;
  ScoreHeap heap_;
  std::vector<Var> recent_;
  std::vector<Var> sorted_;
  std::vector<Var> merged_;            // scratch
  std::vector<std::uint32_t> places_;  // in `sorted_`, or one of the two constants
  std::uint32_t cursor_ = 0;
  std::size_t work_ = 0;  // that a merge might have saved, in steps of the cursor
};

}  // namespace probant::sat
