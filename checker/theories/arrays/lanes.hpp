// Whether a run of stores leaves an index alone, because all their indices have its base and other offsets.
//
// The stores that have been asked about are kept in lanes. A lane is a chain of stores with one base, each on the one
// before it, so one search among the places of an offset passes a whole lane.
#pragma once

#include <deque>

#include "checker/kernel/terms.hpp"

namespace probant::check {

class Lanes {
 public:
  explicit Lanes(Terms& terms) : terms_(terms) {}

  /// A store is newer than its array, so the order of terms is that of a lane.
  bool passes_by(Term upper, Term lower, Term index) {
    enter_in_lanes(upper);
    const auto [base, offset] = base_and_offset(index);
    while (upper != lower) {
      if (!terms_.is(upper, Op::Store) || lane_of_.at(upper)->base != base) return false;
      Lane& lane = *lane_of_.at(upper);
      const Term end = lower < upper && lane_of_.contains(lower) && lane_of_.at(lower) == &lane ? lower : lane.floor;
      const std::vector<Term>& writers = lane.stores[offset];
      if (std::ranges::upper_bound(writers, end) != std::ranges::upper_bound(writers, upper)) return false;
      upper = end;
    }
    return true;
  }

  void forget() {
    if (lanes_end_ <= terms_.size()) return;
    lanes_.clear();
    lane_of_.clear();
    lanes_end_ = 0;
  }

 private:
  struct Lane {
    Term base;
    Term floor;  // the array under its first store
    Term top = kNone;
    std::map<Term, std::vector<Term>> stores{};  // by their offsets
  };

  /// A value has no base, and is its own offset. Different offsets are different values.
  std::pair<Term, Term> base_and_offset(Term index) {
    if (terms_.is_value(index)) return {kNone, index};
    std::vector<Term> addends = terms_.copy_args(index);
    const Op op = terms_[index].op;
    if ((op != Op::Add && op != Op::BvAdd) || !terms_.is_value(addends.back())) return {index, kNone};
    const Term offset = addends.back();
    addends.pop_back();
    return {addends.size() == 1 ? addends[0] : terms_.remake(index, addends), terms_.is_zero(offset) ? kNone : offset};
  }

  void enter_in_lanes(Term array) {
    std::vector<Term> stores;
    for (; terms_.is(array, Op::Store) && !lane_of_.contains(array); array = terms_.arg(array, 0))
      stores.push_back(array);
    for (; !stores.empty(); array = stores.back(), stores.pop_back()) {
      const auto [base, offset] = base_and_offset(terms_.arg(stores.back(), 1));
      const auto below = lane_of_.find(array);
      const bool extends = below != lane_of_.end() && below->second->top == array && below->second->base == base;
      Lane& lane = extends ? *below->second : lanes_.emplace_back(Lane{base, array});
      lane.top = stores.back();
      lane.stores[offset].push_back(lane.top);
      lane_of_[lane.top] = &lane;
      lanes_end_ = terms_.size();
    }
  }

  Terms& terms_;
  std::deque<Lane> lanes_;
  std::map<Term, Lane*> lane_of_;
  u32 lanes_end_ = 0;  // the lanes mention no term from here on
};

}  // namespace probant::check
