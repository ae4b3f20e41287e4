// Adds many edges at once, by the method of Goldberg and Radzik.
//
// One by one, each link of a chain can move all the links before it. Here all edges are linked first. A pass then
// lowers the nodes in a topological order of the edges without slack, so that one wave runs down the whole chain. The
// first pass sorts by all edges, and so solves a graph without cycles.
//
// Negative cycles are not looked for: they keep the passes going until they give up.
#include <algorithm>
#include <utility>

#include "solver/theories/arithmetic/difference/graph.hpp"

namespace probant::arithmetic::difference {

namespace {

/// The most work, as a multiple of reading the graph once.
constexpr std::uint64_t kMaxReadings = 24;

}  // namespace

bool Graph::add_all(std::span<const Edge> batch) {
  const std::uint32_t kept = edge_count();
  std::vector<Weight> before = potentials_;
  std::vector<Node> suspects;  // among them the tail of each edge whose slack is negative
  for (const Edge& edge : batch) {
    link(edge);
    suspects.push_back(edge.from);
  }
  const std::uint64_t limit = work_ + kMaxReadings * (std::uint64_t{edge_count()} + node_count());
  for (bool first = true; !suspects.empty() && work_ < limit && !drifted_; first = false) {
    std::ranges::sort(suspects);
    sort_from({suspects.begin(), std::unique(suspects.begin(), suspects.end())}, first);
    suspects.clear();
    for (auto node = reached_.rbegin(); node != reached_.rend() && !drifted_; ++node) {
      for (const Arc& arc : arcs(*node, true)) {
        const Weight missing = slack(*node, arc, true);
        if (missing >= 0) continue;
        move(arc.other, missing);
        suspects.push_back(arc.other);
      }
    }
  }
  if (suspects.empty()) return true;
  truncate(kept);
  potentials_ = std::move(before);
  drifted_ = false;
  return false;
}

/// Fills `reached_` with what the violated edges lead to, each node after its successors.
void Graph::sort_from(std::span<const Node> suspects, bool all_edges) {
  ++round_;
  reached_.clear();
  std::vector<std::pair<Node, std::size_t>> stack;  // with the next arc to follow
  const auto enter = [&](Node node) {
    if (std::exchange(labels_[node].round, round_) == round_) return;
    work_ += 1 + arcs(node, true).size();
    stack.emplace_back(node, 0);
  };
  for (const Node root : suspects) {
    work_ += 1 + arcs(root, true).size();
    if (std::ranges::any_of(arcs(root, true), [&](const Arc& arc) { return slack(root, arc, true) < 0; })) enter(root);
    while (!stack.empty()) {
      const auto [node, next] = stack.back();
      if (next == arcs(node, true).size()) {
        reached_.push_back(node);
        stack.pop_back();
        continue;
      }
      ++stack.back().second;
      const Arc& arc = arcs(node, true)[next];
      if (all_edges || slack(node, arc, true) <= 0) enter(arc.other);
    }
  }
}

}  // namespace probant::arithmetic::difference
