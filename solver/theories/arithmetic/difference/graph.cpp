#include "solver/theories/arithmetic/difference/graph.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

namespace probant::arithmetic::difference {

namespace {

/// Repairs can push potentials ever further. Beyond this the solution is found again from 0.
constexpr Weight kFarthestPotential = 4 * kMaxPathWeight;
/// A shift moves at most this many nodes.
constexpr std::size_t kMaxShiftSize = 64;

}  // namespace

Node Graph::add_node() {
  arcs_.emplace_back();
  potentials_.push_back(0);
  labels_.emplace_back();
  return node_count() - 1;
}

void Graph::link(const Edge& edge) {
  arcs_[edge.from][1].push_back({edge.weight, edge.to, edge_count()});
  arcs_[edge.to][0].push_back({edge.weight, edge.from, edge_count()});
  edges_.push_back(edge);
}

void Graph::truncate(std::uint32_t count) {
  for (; edges_.size() > count; edges_.pop_back()) {
    arcs_[edges_.back().from][1].pop_back();
    arcs_[edges_.back().to][0].pop_back();
  }
}

void Graph::move(Node node, Weight amount) {
  potentials_[node] += amount;
  drifted_ |= std::abs(potentials_[node]) > kFarthestPotential;
}

bool Graph::add(const Edge& edge) {
  if (slack(edge) < 0) {
    // Either end can give way. The one with fewer edges in the way is likely to take fewer nodes along.
    const bool forward = arcs(edge.to, true).size() <= arcs(edge.from, false).size();
    if (!(forward ? repair<true>(edge) : repair<false>(edge))) return false;
  }
  link(edge);
  if (drifted_) solve_afresh();
  return true;
}

/// Lowers the edge's head and what follows it, or raises its tail and what precedes it. A key is minus the amount.
template <bool kForward>
bool Graph::repair(const Edge& edge) {
  const Node start = kForward ? edge.to : edge.from;
  const Node goal = kForward ? edge.from : edge.to;
  labels_[start] = {slack(edge), ++round_};
  reached_.clear();
  heap_.assign(1, {slack(edge), start});
  const auto later = [](const Queued& first, const Queued& second) { return first.key > second.key; };
  while (!heap_.empty()) {
    std::pop_heap(heap_.begin(), heap_.end(), later);
    const auto [key, node] = heap_.back();
    heap_.pop_back();
    if (key != labels_[node].key) continue;
    reached_.push_back(node);
    work_ += arcs(node, kForward).size();
    for (const Arc& arc : arcs(node, kForward)) {
      const Weight rest = key + slack(node, arc, kForward);
      if (rest >= 0) continue;
      if (arc.other == goal) return false;
      Label& label = labels_[arc.other];
      if (label.round == round_ && label.key <= rest) continue;
      label = {rest, round_};
      heap_.push_back({rest, arc.other});
      std::push_heap(heap_.begin(), heap_.end(), later);
    }
  }
  for (const Node node : reached_) move(node, kForward ? labels_[node].key : -labels_[node].key);
  return true;
}

/// With forward repairs alone, each potential is the weight of a simple path.
void Graph::solve_afresh() {
  const std::vector<Edge> edges = edges_;
  truncate(0);
  std::fill(potentials_.begin(), potentials_.end(), 0);
  for (const Edge& edge : edges) {
    if (slack(edge) < 0) repair<true>(edge);
    link(edge);
  }
  drifted_ = false;
}

void Graph::reweigh(std::span<const Edge> by_bound) {
  for (Edge& edge : edges_) edge.weight = by_bound[edge.bound].weight;
  solve_afresh();
}

/// Collects the nodes that edges without slack would take along, and returns how far they can all move: down if
/// `forward`, else up.
Weight Graph::gather_tight(Node node, Node anchor, bool forward, Weight range) {
  labels_[node].round = ++round_;
  reached_.assign(1, node);
  for (std::size_t next = 0; next < reached_.size(); ++next) {
    const Node member = reached_[next];
    for (const Arc& arc : arcs(member, forward)) {
      if (slack(member, arc, forward) != 0 || std::exchange(labels_[arc.other].round, round_) == round_) continue;
      if (arc.other == anchor || reached_.size() == kMaxShiftSize) return 0;
      reached_.push_back(arc.other);
    }
  }
  for (const Node member : reached_) {
    for (const Arc& arc : arcs(member, forward)) {
      if (labels_[arc.other].round != round_) range = std::min(range, slack(member, arc, forward));
    }
  }
  return range;
}

bool Graph::shift(Node node, Node anchor, Weight range, Random& random) {
  const Weight down = gather_tight(node, anchor, true, range);
  const std::size_t lowered = reached_.size();
  const Weight up = gather_tight(node, anchor, false, range);
  if (down == 0 && up == 0) return false;
  const bool lower = up == 0 || (down != 0 && (lowered != reached_.size() ? lowered < reached_.size() : down > up));
  if (lower) gather_tight(node, anchor, true, range);
  const Weight amount = 1 + static_cast<Weight>(random.next() % static_cast<std::uint64_t>(lower ? down : up));
  for (const Node member : reached_) move(member, lower ? -amount : amount);
  if (drifted_) solve_afresh();
  return true;
}

}  // namespace probant::arithmetic::difference
