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

void Order::add_var() {
  const auto var = static_cast<Var>(links_.size());
  links_.emplace_back();
  link_in_front(var);
  ranking_.add_var();
  reopen(var);
}

void Order::truncate(std::uint32_t count) {
  for (Var var = count; var < links_.size(); ++var) unlink(var);
  links_.resize(count);
  ranking_.truncate(count);
  set_cursor(front_);
}

void Order::use_scores(bool scores) {
  if (std::exchange(use_scores_, scores) == scores) return;
  for (Var var = 0; var < links_.size(); ++var) {
    if (formula_.open(var)) reopen(var);
  }
}

Var Order::next() {
  if (use_scores_) return ranking_.first();
  Var var = cursor_;
  while (!formula_.open(var)) var = links_[var].older;
  set_cursor(var);
  return var;
}

void Order::bump(Var var) {
  if (use_scores_) return ranking_.raise(var, increment_);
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
  if (!use_scores_) sort_by_stamp(vars);
  for (const Var var : vars) bump(var);
  if (!use_scores_) return;
  increment_ *= growth_;
  if (increment_ > kMaxScore) {
    ranking_.scale(1 / increment_);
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
