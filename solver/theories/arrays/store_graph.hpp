// The arrays of one sort in a candidate model: whether their reads agree, and their values.
//
// The vertices are classes of arrays, and each store is an edge from its own class down to that of its base. Arrays
// joined by a path without a store at index i are weakly equivalent at i (Christ and Hoenicke), so their reads at i
// must agree. As in Brummayer and Biere's lemmas on demand, indices and elements are compared by their values, and a
// store counts as a read of what it wrote. No term is made on the way.
//
// A class with one store or constant array is defined by it, so reads need only travel down from it. They travel up
// too among the *tangled* classes: those with several definitions or on a cycle, and all below them.
//
// Where a datatype recurs through arrays, the elements get their values after the arrays. There a term of its class
// stands for each, until the array is settled.
#pragma once

#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

#include "solver/theories/composite_theory.hpp"

namespace probant::arrays {

using Node = EGraph::Node;

/// `element` is in `array` at `index`. For a constant array, at every index.
struct Cell {
  Term array;
  Term index;
  Term element;
};

/// Two cells that should agree and do not. `path` leads from the array of one to that of the other, in pairs of nodes
/// of one class, with a store between a pair and the next.
struct Mismatch {
  Cell first;
  Cell second;
  std::vector<Node> path;
};

class StoreGraph {
 public:
  /// `places` has `kNone` for each node. Graphs of different sorts share it.
  StoreGraph(TermTable& terms, const EGraph& graph, Values& values, std::vector<std::uint32_t>& places, Sort sort)
      : terms_(terms), graph_(graph), values_(values), places_(places), sort_(sort), is_endless_(is_endless(sort)) {}

  /// Takes a `select`, a `store` or a constant array.
  void add(Term term);
  /// Takes an array. One that no `add` mentions must be given here.
  void add_array(Term array) { vertex_of(array); }
  /// Follows the last `add`.
  void finish();

  /// Each read is in at most one of them as the first.
  std::vector<Mismatch> mismatched_reads();
  /// Constant arrays with different elements that stores join.
  std::vector<Mismatch> mismatched_constants();
  /// Pairs `cell` with up to `most` of the cells at constant indices that it reaches, whatever their values.
  std::vector<Mismatch> table_entries(const Cell& cell, std::size_t most,
                                      const std::function<bool(Term index)>& is_wanted);
  /// A chain of stores on values.
  Term value(Node array);
  /// As `CompositeTheory` describes them.
  std::vector<Part> parts(Term array);
  void settle(Term array);

 private:
  static constexpr std::uint32_t kNone = EGraph::kNone;

  struct Vertex {
    std::uint32_t down = kNone;  // the first store in the class
    std::uint32_t up = kNone;    // the first store on it whose class is tangled
    std::uint32_t component;     // towards the one that stands for all that stores join
    std::uint32_t definitions = 0;
    std::uint32_t constant = kNone;
    bool tangled = false;
    // The last search that reached it, from which read, and by which edge.
    std::uint32_t search = 0;
    std::uint32_t read = kNone;
    std::uint32_t edge = kNone;
    Term rest;  // of a component: the element where nothing is read
    Term value;
    std::vector<std::pair<Term, Term>> cells;  // index and element, unless a store defines the class
  };
  struct Edge {
    Term store;
    Term index;  // values
    Term element;
    std::uint32_t upper;
    std::uint32_t lower;
    std::uint32_t next_down;
    std::uint32_t next_up = kNone;
  };
  struct Read {
    Cell cell;
    Term index;  // values
    Term element;
    std::uint32_t vertex;
    bool is_select = false;
    bool reported = false;
  };

  [[nodiscard]] bool is_endless(Sort sort) const { return values_.universe().measure(sort).rank == Universe::kEndless; }
  Term key_of(Term term);
  std::uint32_t vertex_of(Term array);
  std::uint32_t component(std::uint32_t vertex);
  void find_tangles();
  [[nodiscard]] bool follows_store(const Vertex& vertex) const { return !vertex.tangled && vertex.down != kNone; }

  void spread_reads();
  void spread(std::uint32_t first, std::uint32_t end);
  template <typename Reach>
  void search(Term blocked, Reach reach);
  void explore(std::uint32_t start, std::uint32_t origin);
  void arrive(std::uint32_t vertex, std::uint32_t read, std::uint32_t edge);
  void report(Read& read, std::uint32_t vertex, std::uint32_t edge, const Read& other, bool searched);
  void trace(std::uint32_t vertex, std::uint32_t edge, std::vector<Node>& path) const;

  TermTable& terms_;
  const EGraph& graph_;
  Values& values_;
  std::vector<std::uint32_t>& places_;  // the vertex of each root
  Sort sort_;
  bool is_endless_;
  std::vector<Vertex> vertices_;
  std::vector<Edge> edges_;
  std::vector<Read> reads_;  // in the order of their indices
  std::vector<Read> constants_;

  std::vector<Mismatch> mismatches_;
  std::vector<std::uint32_t> queue_;
  std::uint32_t searches_ = 0;
  bool recording_ = false;  // the vertices are given their cells, or have them
};

}  // namespace probant::arrays
