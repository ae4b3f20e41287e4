// Exhaustive propagation for small graphs: the distances between all pairs of nodes, kept up to date edge by edge.
//
// A new edge u → v shortens the way from s to t only if it also shortens the way to t from the next node on the
// shortest path from s to u (Ramalingam and Reps). So the update walks backwards from u, and hands each node only the
// targets that gained at the node before: its cost follows the cells that change, not the size of the matrix.
//
// The matrix holds the closure of the graph's first `edge_count` edges. It records no paths; the graph finds one when
// an explanation is asked for, guided by these distances.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/theories/arithmetic/difference/graph.hpp"

namespace probant::arithmetic::difference {

/// A bound that has become impossible, because of the graph's first `edges` edges.
struct Refuted {
  BoundId bound;
  std::uint32_t edges;
};

class Matrix {
 public:
  using Distance = std::int32_t;
  /// The caller keeps the weight of every simple path within this.
  static constexpr Weight kMaxPathWeight = Weight{1} << 28;

  /// For nodes below `size`.
  Matrix(const Graph& graph, std::uint32_t size);

  [[nodiscard]] std::uint32_t size() const { return size_; }
  [[nodiscard]] std::uint32_t edge_count() const { return static_cast<std::uint32_t>(marks_.size()); }
  /// Greater than any path if there is none.
  [[nodiscard]] Weight distance(Node from, Node to) const { return cells_[from * size_ + to].distance; }
  [[nodiscard]] bool implies(const Edge& edge) const { return distance(edge.from, edge.to) <= edge.weight; }
  [[nodiscard]] bool refutes(const Edge& edge) const { return distance(edge.to, edge.from) + edge.weight < 0; }

  /// From now on `advance` reports the edge's bound when it becomes impossible.
  void watch(const Edge& edge);
  /// Takes in the graph's next edge.
  void advance(std::vector<Refuted>& refuted);
  /// Keeps at most the first `count` edges.
  void truncate(std::uint32_t count);

  /// How many old distances are kept for `truncate`.
  [[nodiscard]] std::size_t history() const { return change_count_; }
  /// How many distances have changed so far.
  [[nodiscard]] std::uint64_t work() const { return work_; }

 private:
  struct Cell {
    Distance distance;
    std::uint32_t watches;  // 0 for none
  };
  struct Change {
    std::uint32_t cell;
    Distance old;
  };
  /// The bound is impossible once the cell's distance is below `threshold`.
  struct Watch {
    Distance threshold;
    BoundId bound;
  };
  /// A node, and its distance from the tail of the new edge.
  struct Target {
    Node node;
    Distance distance;
  };
  /// A node whose row has changed, at this stretch of `targets_`.
  struct Source {
    Node node;
    Distance to_tail;
    std::uint32_t begin;
    std::uint32_t end;
  };

  void update_row(Source source);
  void report(std::size_t first_change, std::vector<Refuted>& refuted) const;

  const Graph& graph_;
  std::uint32_t size_;
  std::vector<Cell> cells_;
  std::vector<std::vector<Watch>> watches_;  // each by falling threshold
  std::vector<Change> changes_;              // room for more than `change_count_`
  std::size_t change_count_ = 0;
  std::vector<std::size_t> marks_;  // the changes before each edge
  std::uint64_t work_ = 0;

  std::vector<Target> targets_;  // room for more than `target_count_`
  std::uint32_t target_count_ = 0;
  std::vector<Source> sources_;
};

}  // namespace probant::arithmetic::difference
