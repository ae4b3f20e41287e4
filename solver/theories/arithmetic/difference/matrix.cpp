#include "solver/theories/arithmetic/difference/matrix.hpp"

#include <algorithm>

namespace probant::arithmetic::difference {

namespace {

constexpr Matrix::Distance kUnreachable = 4 * Matrix::kMaxPathWeight;

}  // namespace

Matrix::Matrix(const Graph& graph, std::uint32_t size)
    : graph_(graph), size_(size), cells_(std::size_t{size} * size, {kUnreachable, 0}), watches_(1), targets_(size) {
  for (Node node = 0; node < size; ++node) cells_[node * size + node].distance = 0;
}

void Matrix::watch(const Edge& edge) {
  Cell& cell = cells_[edge.to * size_ + edge.from];
  if (cell.watches == 0) {
    cell.watches = static_cast<std::uint32_t>(watches_.size());
    watches_.emplace_back();
  }
  std::vector<Watch>& list = watches_[cell.watches];
  const auto threshold = static_cast<Distance>(-edge.weight);
  const auto place =
      std::partition_point(list.begin(), list.end(), [&](const Watch& other) { return other.threshold >= threshold; });
  list.insert(place, {threshold, edge.bound});
}

void Matrix::advance(std::vector<Refuted>& refuted) {
  const std::uint32_t index = edge_count();
  const Edge& edge = graph_.edge(index);
  marks_.push_back(change_count_);
  if (implies(edge)) return;
  const auto weight = static_cast<Distance>(edge.weight);
  const Cell* from_head = &cells_[edge.to * size_];
  const Cell* from_tail = &cells_[edge.from * size_];
  std::uint32_t count = 0;
  for (Node node = 0; node < size_; ++node) {
    const Distance rest = from_head[node].distance;
    targets_[count] = {node, weight + rest};
    count += static_cast<std::uint32_t>(rest != kUnreachable) &
             static_cast<std::uint32_t>(weight + rest < from_tail[node].distance);
  }
  target_count_ = count;
  sources_.clear();
  update_row({edge.from, 0, 0, count});
  for (std::size_t next = 0; next < sources_.size(); ++next) {
    const Source source = sources_[next];
    for (const Graph::Arc& arc : graph_.arcs(source.node, false)) {
      if (arc.edge >= index) break;
      const Cell* row = &cells_[arc.other * size_];
      const Distance to_tail = source.to_tail + static_cast<Distance>(arc.weight);
      // The second test also fails for a row that has been updated already.
      if (row[edge.from].distance == to_tail && to_tail + weight < row[edge.to].distance) {
        update_row({arc.other, to_tail, source.begin, source.end});
      }
    }
  }
  work_ += change_count_ - marks_.back();
  report(marks_.back(), refuted);
}

/// Tries the source's stretch of targets, and queues it with those that gain. Whether one does is hard to predict, so
/// the loop has no branch.
void Matrix::update_row(Source source) {
  const std::uint32_t most = source.end - source.begin;
  if (changes_.size() < change_count_ + most) changes_.resize(2 * (change_count_ + most));
  if (targets_.size() < target_count_ + most) targets_.resize(2 * (target_count_ + most));
  const std::uint32_t row = source.node * size_;
  Cell* const cells = cells_.data();
  Change* const changes = &changes_[change_count_];
  Target* const gained = &targets_[target_count_];
  std::uint32_t count = 0;
  for (const Target target : std::span(targets_).subspan(source.begin, most)) {
    const std::uint32_t cell = row + target.node;
    const Distance old = cells[cell].distance;
    const Distance distance = source.to_tail + target.distance;
    cells[cell].distance = std::min(old, distance);
    changes[count] = {cell, old};
    gained[count] = target;
    count += distance < old ? 1 : 0;
  }
  sources_.push_back({source.node, source.to_tail, target_count_, target_count_ + count});
  change_count_ += count;
  target_count_ += count;
}

void Matrix::report(std::size_t first_change, std::vector<Refuted>& refuted) const {
  for (const Change change : std::span(changes_).subspan(first_change, change_count_ - first_change)) {
    const Cell cell = cells_[change.cell];
    if (cell.watches == 0) continue;
    for (const Watch watch : watches_[cell.watches]) {
      if (watch.threshold <= cell.distance) break;
      if (watch.threshold <= change.old) refuted.push_back({watch.bound, edge_count()});
    }
  }
}

void Matrix::truncate(std::uint32_t count) {
  if (count >= edge_count()) return;
  const std::size_t kept = marks_[count];
  for (std::size_t at = change_count_; at-- > kept;) cells_[changes_[at].cell].distance = changes_[at].old;
  change_count_ = kept;
  marks_.resize(count);
}

}  // namespace probant::arithmetic::difference
