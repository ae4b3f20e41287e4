// Decides bounds on leaves and on differences of two leaves, in machine words.
//
// Each leaf is a node. Integers and reals form separate parts of the graph, each with a node that stands for 0. A real
// constant is multiplied by a common denominator and by a power of two above the number of nodes. Then δ can be 1: a
// simple cycle has too few strict edges for them to outweigh any other difference, so its sign is the symbolic one.
//
// The graph alone finds conflicts, so propagation is optional. It comes from the matrix, which is built once conflicts
// show that the search needs help, if atoms are dense enough among its cells, and is dropped if the search seldom
// uses what it finds. Without it, bounds on leaves propagate to their neighbours.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "solver/base/budget.hpp"
#include "solver/base/options.hpp"
#include "solver/theories/arithmetic/difference/graph.hpp"
#include "solver/theories/arithmetic/difference/matrix.hpp"
#include "solver/theories/arithmetic/difference/neighbours.hpp"
#include "solver/theories/arithmetic/linear_solver.hpp"

namespace probant::arithmetic::difference {

class DifferenceSolver final : public LinearSolver {
 public:
  DifferenceSolver(Constraints& constraints, const Options& options, Budget& budget);

  bool add_atom(AtomId atom) override;
  bool check(Premises& conflict) override;
  void propagate(Consequences& consequences) override;
  void explain(BoundId refuted, std::uint32_t token, Premises& conflict) override;
  void backtrack() override;
  void truncate(std::uint32_t variables, std::uint32_t atoms) override;
  DeltaRational value(Variable variable) override;
  bool nudge(Variable variable) override;
  /// After exhaustive propagation no decision makes a cycle, and saved phases do better.
  [[nodiscard]] bool guides_decisions() const override { return !matrix_; }
  void report(Statistics& statistics) const override;

 private:
  /// A variable is the potential of `plus` less that of `minus`.
  struct Ends {
    Node plus;
    Node minus;
  };
  /// The sizes before a run of the trail was read. A run is undone as a whole, since it skips the bounds that a later
  /// one of the run replaces.
  struct Run {
    std::size_t read;
    std::uint32_t edges;
    std::size_t implied;
  };
  /// The bounds from `first` on were compared with the matrix when it had this many edges.
  struct Sweep {
    std::uint32_t edges;
    BoundId first;
  };

  [[nodiscard]] bool is_difference(Variable variable) const;
  Node node_of(Variable leaf);
  Ends ends_of(Variable variable);
  void note_size(Node node, double size, bool integral);
  [[nodiscard]] double longest_path() const;
  [[nodiscard]] Weight weight_of(BoundId bound) const;
  void weigh_new_atoms();
  [[nodiscard]] bool is_needed(BoundId bound) const;
  void read_in_batches();
  void undo_run();
  void find_cycle(BoundId closing, std::uint32_t edges, Premises& conflict);
  void consider_matrix();
  void review_matrix();
  void drop_matrix();
  void propagate_by_matrix();
  void pay();

  const Constraints& constraints_;
  Budget& budget_;
  Random random_;
  Neighbours neighbours_;

  std::vector<Node> nodes_;  // by variable
  std::vector<Node> free_nodes_;
  std::vector<Edge> edges_;  // by bound
  BoundId weighed_ = 0;
  Weight denominator_ = 1;  // common to all real constants
  Weight resolution_ = 1;   // the power of two
  Weight unit_ = 1;         // the weight of a real 1 in `edges_`: their product, once all is weighed
  // For reals and for integers: the greatest size of a constant that each node has met, and the sum of those.
  std::vector<std::array<double, 2>> largest_;
  std::array<double, 2> totals_{};

  Graph graph_;
  std::size_t read_ = 0;  // of the trail
  std::vector<Run> runs_;
  std::vector<bool> is_implied_;  // by bound: propagated from the graph, so it adds nothing to it
  std::vector<BoundId> implied_;

  std::optional<Matrix> matrix_;
  BoundId watched_ = 0;  // by the matrix
  BoundId swept_ = 0;
  std::vector<Sweep> sweeps_;
  std::vector<Refuted> refuted_;

  std::uint64_t conflicts_ = 0;
  std::uint64_t conflicts_at_drop_ = 0;
  std::uint64_t patience_ = 0;    // further conflicts before the next matrix
  std::uint64_t backtracks_ = 0;  // since the matrix was built or reviewed
  std::uint64_t lemmas_ = 0;      // likewise
  std::uint64_t matrices_ = 0;
  std::uint64_t dropped_work_ = 0;
  std::uint64_t paid_ = 0;
};

}  // namespace probant::arithmetic::difference
