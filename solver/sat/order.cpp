#include "solver/sat/order.hpp"

#include <array>

namespace probant::sat {

namespace {

constexpr double kMaxScore = 1e150;
constexpr std::size_t kRadixSortFrom = 40;

/// Sorts by the upper halves of the keys, which have no bits outside `bits`.
void radix_sort(std::vector<std::uint64_t>& keys, std::vector<std::uint64_t>& spare, std::uint64_t bits) {
  spare.resize(keys.size());
  for (unsigned shift = 32; shift < 64 && (bits >> shift) != 0; shift += 8) {
    std::array<std::uint32_t, 256> places{};
    for (const std::uint64_t key : keys) ++places[(key >> shift) & 255];
    std::uint32_t sum = 0;
    for (std::uint32_t& place : places) sum += std::exchange(place, sum);
    for (const std::uint64_t key : keys) spare[places[(key >> shift) & 255]++] = key;
    keys.swap(spare);
  }
}

}  // namespace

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

void Order::add_var() {
  const auto var = static_cast<Var>(links_.size());
  links_.emplace_back();
  link_in_front(var);
  heap_.add_var();
  reopen(var);
}

void Order::truncate(std::uint32_t count) {
  for (Var var = count; var < links_.size(); ++var) unlink(var);
  links_.resize(count);
  heap_.truncate(count);
  set_cursor(front_);
}

void Order::use_heap(bool heap) {
  if (std::exchange(use_heap_, heap) == heap) return;
  for (Var var = 0; var < links_.size(); ++var) {
    if (formula_.open(var)) reopen(var);
  }
}

Var Order::next() {
  if (use_heap_) {
    while (!formula_.open(heap_.top())) heap_.erase(heap_.top());
    return heap_.top();
  }
  Var var = cursor_;
  while (!formula_.open(var)) var = links_[var].older;
  set_cursor(var);
  return var;
}

void Order::bump(Var var) {
  if (use_heap_) return heap_.set_score(var, heap_.score(var) + increment_);
  if (var == front_) return;
  if (var == cursor_) set_cursor(links_[var].newer);
  unlink(var);
  link_in_front(var);
  if (formula_.open(var)) set_cursor(var);
}

void Order::put_last(Var var) {
  if (var == back_) return;
  unlink(var);
  links_[var] = {kNoVar, back_, links_[back_].stamp - 1};
  back_ = links_[back_].older = var;
  set_cursor(front_);
}

void Order::bump_conflict(std::span<Var> vars) {
  if (!use_heap_) sort_by_stamp(vars);
  for (const Var var : vars) bump(var);
  if (!use_heap_) return;
  increment_ *= growth_;
  if (increment_ > kMaxScore) {
    heap_.scale(1 / increment_);
    increment_ = 1;
  }
}

void Order::sort_by_stamp(std::span<Var> vars) {
  // Ages saturate, which only blurs the order among variables untouched for 2^32 bumps.
  keys_.clear();
  std::uint64_t bits = 0;
  for (const Var var : vars) {
    keys_.push_back(std::min<std::uint64_t>(stamp_ - links_[var].stamp, UINT32_MAX) << 32 | var);
    bits |= keys_.back();
  }
  if (keys_.size() < kRadixSortFrom) {
    std::sort(keys_.begin(), keys_.end());
  } else {
    radix_sort(keys_, spare_keys_, bits);
  }
  std::transform(keys_.rbegin(), keys_.rend(), vars.begin(), [](std::uint64_t key) { return static_cast<Var>(key); });
}

void Order::unlink(Var var) {
  const Link link = links_[var];
  (link.older != kNoVar ? links_[link.older].newer : back_) = link.newer;
  (link.newer != kNoVar ? links_[link.newer].older : front_) = link.older;
}

void Order::link_in_front(Var var) {
  links_[var] = {front_, kNoVar, ++stamp_};
  (front_ != kNoVar ? links_[front_].newer : back_) = var;
  front_ = var;
}

}  // namespace probant::sat
