// The difference constraints that hold, as a graph, with a solution. After Cotton and Maler, "Fast and flexible
// difference constraint propagation for DPLL(T)".
//
// An edge says that `to` − `from` ≤ `weight`. The solution, a potential for each node, leaves every edge a slack that
// is not negative. So a new edge is repaired by Dijkstra's search over slacks, which meets the edge's other end exactly
// if there is a negative cycle, and removing edges needs no work at all.
//
// The caller keeps the weight of every simple path within `kMaxPathWeight`. Then nothing here overflows.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "solver/base/random.hpp"
#include "solver/theories/arithmetic/constraints.hpp"

namespace probant::arithmetic::difference {

using Node = std::uint32_t;
using Weight = std::int64_t;

inline constexpr Weight kMaxPathWeight = Weight{1} << 58;

struct Edge {
  Weight weight;
  Node from;
  Node to;
  BoundId bound;
};

class Graph {
 public:
  /// An edge as one of its ends sees it.
  struct Arc {
    Weight weight;
    Node other;
    std::uint32_t edge;
  };

  Node add_node();
  [[nodiscard]] std::uint32_t node_count() const { return static_cast<std::uint32_t>(potentials_.size()); }
  [[nodiscard]] std::uint32_t edge_count() const { return static_cast<std::uint32_t>(edges_.size()); }
  [[nodiscard]] const Edge& edge(std::uint32_t index) const { return edges_[index]; }
  /// The edges that leave the node if `forward`, else those that enter it; oldest first.
  [[nodiscard]] std::span<const Arc> arcs(Node node, bool forward) const { return arcs_[node][forward ? 1 : 0]; }
  [[nodiscard]] Weight potential(Node node) const { return potentials_[node]; }
  /// Only for a node without edges.
  void place(Node node, Weight potential) { potentials_[node] = potential; }
  [[nodiscard]] Weight slack(const Edge& edge) const {
    return potentials_[edge.from] + edge.weight - potentials_[edge.to];
  }

  /// Returns false, and changes nothing, if the edge would close a negative cycle.
  bool add(const Edge& edge);
  /// Returns false, and changes nothing, if there is a negative cycle or it takes too long to tell (batch.cpp).
  bool add_all(std::span<const Edge> batch);
  /// Keeps the first `count` edges.
  void truncate(std::uint32_t count);
  /// Gives each edge the weight that its bound has in `by_bound`. That must make no cycle negative.
  void reweigh(std::span<const Edge> by_bound);
  /// Tries to change the difference between the two nodes, by up to `range`, moving `node` and few others.
  bool shift(Node node, Node anchor, Weight range, Random& random);

  /// Adds to `path` as few as possible of the first `count` edges, that close a negative cycle with `closing`. There
  /// must be such. `estimate(node)` is at most the distance from `closing.to` to the node.
  template <typename Estimate>
  void find_cycle(const Edge& closing, std::uint32_t count, Estimate estimate, Premises& path);

  /// How many arcs have been looked at.
  [[nodiscard]] std::uint64_t work() const { return work_; }

 private:
  /// Valid while `round` is the current one.
  struct Label {
    Weight key = 0;
    std::uint64_t round = 0;
  };
  struct Queued {
    Weight key;
    Node node;
  };
  /// The start of a path that `find_cycle` has followed backwards.
  struct Step {
    Weight length;
    Node node;
    std::uint32_t edge;
    std::uint32_t previous;
  };

  [[nodiscard]] Weight slack(Node node, const Arc& arc, bool forward) const {
    const Weight rise = potentials_[arc.other] - potentials_[node];
    return forward ? arc.weight - rise : arc.weight + rise;
  }
  void link(const Edge& edge);
  template <bool kForward>
  bool repair(const Edge& edge);
  void move(Node node, Weight amount);
  void solve_afresh();
  void sort_from(std::span<const Node> suspects, bool all_edges);
  Weight gather_tight(Node node, Node anchor, bool forward, Weight range);

  std::vector<Edge> edges_;
  std::vector<std::array<std::vector<Arc>, 2>> arcs_;
  std::vector<Weight> potentials_;
  bool drifted_ = false;  // some potential is far enough from 0 to threaten overflow
  std::uint64_t work_ = 0;

  std::vector<Label> labels_;
  std::uint64_t round_ = 0;
  std::vector<Queued> heap_;
  std::vector<Node> reached_;
  std::vector<Step> steps_;
};

// Breadth first, and a node is entered again only by a shorter path.
template <typename Estimate>
void Graph::find_cycle(const Edge& closing, std::uint32_t count, Estimate estimate, Premises& path) {
  labels_[closing.from] = {closing.weight, ++round_};
  steps_.assign(1, {closing.weight, closing.from, 0, 0});
  for (std::uint32_t next = 0;; ++next) {
    const Step step = steps_[next];
    for (const Arc& arc : arcs(step.node, false)) {
      if (arc.edge >= count) break;
      const Weight length = step.length + arc.weight;
      if (length + estimate(arc.other) >= 0) continue;
      if (arc.other == closing.to) {
        path.push_back({edges_[arc.edge].bound, 1});
        for (; next != 0; next = steps_[next].previous) path.push_back({edges_[steps_[next].edge].bound, 1});
        return;
      }
      Label& label = labels_[arc.other];
      if (label.round == round_ && label.key <= length) continue;
      label = {length, round_};
      steps_.push_back({length, arc.other, arc.edge, next});
    }
  }
}

}  // namespace probant::arithmetic::difference
