#include "solver/theories/arrays/offsets.hpp"

#include <algorithm>

namespace probant::arrays {

Address address_of(TermTable& terms, Term index) {
  if (terms.is_value(index)) return {Term(), index};
  const Op op = terms.op(index);
  const auto addends = terms.args(index);
  if ((op != Op::Add && op != Op::BvAdd) || !terms.is_number(addends.back())) return {index, Term()};
  const Term offset = terms.number(addends.back()).is_zero() ? Term() : addends.back();
  return {addends.size() == 2 ? addends[0] : terms.make(op, terms.sort(index), addends.first(addends.size() - 1)),
          offset};
}

void Lanes::enter(Term array) {
  std::vector<Term> stores;
  for (; terms_.op(array) == Op::Store && lane_of_[array] == 0; array = terms_.arg(array, 0)) stores.push_back(array);
  for (; !stores.empty(); array = stores.back(), stores.pop_back()) {
    const auto [base, offset] = address_of(terms_, terms_.arg(stores.back(), 1));
    std::uint32_t number = lane_of_[array];
    if (number == 0 || lanes_[number - 1].top != array || lanes_[number - 1].base != base) {
      lanes_.push_back({base, array});
      number = static_cast<std::uint32_t>(lanes_.size());
    }
    Lane& lane = lanes_[number - 1];
    lane.top = stores.back();
    lane.stores[offset].push_back(lane.top);
    lane_of_.set(lane.top, number);
    end_ = terms_.size();
  }
}

Term Lanes::pass(Term array, Term index) {
  enter(array);
  const auto [base, offset] = address_of(terms_, index);
  while (terms_.op(array) == Op::Store && lanes_[lane_of_[array] - 1].base == base) {
    terms_.note_work();
    const Lane& lane = lanes_[lane_of_[array] - 1];
    const auto writers = lane.stores.find(offset);
    if (writers != lane.stores.end() && writers->second.front() <= array)
      return *std::prev(std::ranges::upper_bound(writers->second, array));
    array = lane.floor;
  }
  return array;
}

void Lanes::forget_from(std::uint32_t first) {
  if (end_ <= first) return;
  end_ = 0;
  lanes_.clear();
  lane_of_.clear_scope();
}

}  // namespace probant::arrays
