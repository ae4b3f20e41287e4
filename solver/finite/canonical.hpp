// Canonical forms of models: two are isomorphic exactly if their forms are equal.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "solver/finite/counters.hpp"
#include "solver/finite/layout.hpp"

namespace probant::finite {

/// For one thread.
class Canonizer {
 public:
  Canonizer(const Layout& layout, Counters& counters);
  Canonizer(const Canonizer&) = delete;
  Canonizer& operator=(const Canonizer&) = delete;
  ~Canonizer();

  /// The visible tables with the elements renamed, as bytes.
  std::string form_of(Tables tables);
  /// Of the last call, in the units of `Propagator::work`.
  [[nodiscard]] std::uint64_t work() const { return work_; }

 private:
  [[nodiscard]] bool is_edge(Cell cell, Tables tables) const;
  void list_members(Cell cell, Tables tables);
  std::size_t sort_by_colour();
  bool refine(Tables tables);
  void build_graph(Tables tables);
  void label_with_nauty();

  const Layout& layout_;
  Counters& counters_;
  std::uint32_t layers_ = 1;
  std::vector<Element> members_;  // of one cell: its arguments, and its value unless it is a predicate's
  std::vector<std::uint64_t> colours_;
  std::vector<std::uint64_t> next_colours_;
  std::vector<Element> order_;  // within each sort
  std::vector<Value> names_;
  std::uint64_t work_ = 0;

  // The graph, and its colours as nauty takes them.
  std::vector<std::pair<int, int>> edges_;
  std::vector<int> labels_;
  std::vector<int> continues_;
};

}  // namespace probant::finite
