// Looks for a model by changing values, with no proof.
//
// It lowers the weighted sum of the formulas' gaps. For a false formula it tries two kinds of move. One passes a wanted
// value down a random path, through rough inverses of the operators (after Niemetz, Preiner and Biere, CAV 2016). The
// other moves one variable by steps that double while they gain (Korel's alternating variable method). A formula that
// neither helps gets more weight, and after too long without a new best the search starts again.
#pragma once

#include "solver/base/budget.hpp"
#include "solver/base/random.hpp"
#include "solver/theories/floats/value_graph.hpp"

namespace probant::floats {

class LocalSearch {
 public:
  LocalSearch(ValueGraph& graph, Budget& budget, std::uint64_t seed)
      : graph_(graph), budget_(budget), random_(seed), weights_(graph.roots().size(), 1) {}

  /// Searches on for about this many steps. Returns whether all formulas hold.
  bool run(std::uint64_t steps);

 private:
  using Id = ValueGraph::Id;
  using Edge = ValueGraph::Edge;
  using Node = ValueGraph::Node;

  [[nodiscard]] double total_cost() const;
  bool settle(bool even_if_worse = false);
  void restart();
  Rank random_value(const Node& variable);
  Bits random_bits() { return (Bits{random_.next()} << 64) | random_.next(); }

  template <typename Predicate>
  std::size_t pick_argument(const Node& node, Predicate is_eligible);
  Id pick_atom(Edge root);
  Id pick_variable(Id below);
  bool line_search(Id variable, Edge root);

  void pass_down(Id atom);
  void want_atom(const Node& atom);
  void want_float(const Node& node, Rank target);
  void want_word(const Node& node, Bits target);

  ValueGraph& graph_;
  Budget& budget_;
  Random random_;
  std::vector<double> weights_;
  double cost_ = 0;
  std::vector<std::pair<Id, Rank>> wanted_;
  std::size_t fewest_false_ = SIZE_MAX;  // since the last restart
  std::uint64_t idle_moves_ = 0;
  std::uint64_t restarts_ = 0;
};

}  // namespace probant::floats
