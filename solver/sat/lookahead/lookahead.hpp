// A search tree with no learning, which spends its time on choosing well at each node.
//
// It follows AVAL (Audemard, Benhamou and Siegel). A literal whose propagation fails gives an implied literal, which
// saves a branch. A propagation that does not fail shows that none of the literals that it made true can fail either,
// so they are not tried. The branching variable is the one whose two propagations shorten the most clauses (Li and
// Anbulagan), each weighed by how much its literals would propagate in turn (Mijnders, de Wilde and Heule). A
// propagation that shortens unusually many gets a second level of looking (Li), on the adaptive trigger of Heule and
// van Maaren.
#pragma once

#include <functional>
#include <vector>

#include "solver/sat/lookahead/residual.hpp"
#include "solver/sat/simplify/effort.hpp"

namespace probant::sat {

class Lookahead {
 public:
  struct Counters {
    std::uint64_t nodes = 0;
    std::uint64_t looks = 0;
    std::uint64_t double_looks = 0;
    std::uint64_t implied = 0;
  };

  /// At level 0, on clean clauses.
  Lookahead(Formula& formula, Counters& counters);

  /// After `Unknown` it may be called again, and goes on where it stopped.
  Result search(Effort effort);
  /// After `Sat`: literals that satisfy every clause.
  [[nodiscard]] std::span<const Lit> model() const { return residual_.trail(); }

  // Cubes. Under one, `Unsat` refutes only the cube.

  /// Starts again under these literals. In one tree, `depth` decisions would be open at this node.
  void confine(std::span<const Lit> cube, std::uint32_t depth);
  /// Makes the first open decision part of the cube, and returns it, or none. Before it, so does each literal whose
  /// other side is refuted; `implied` is shown those, with the clause that says that the cube so far implies them.
  Lit cut(const std::function<void(Lit, ClauseId)>& implied);
  /// After `Unsat`: the start of the cube that is refuted, and a new clause of its negations.
  [[nodiscard]] const std::vector<Lit>& cube() const { return cube_; }
  ClauseId derive_refutation();

 private:
  enum class Node : std::uint8_t { Refuted, Satisfied, Changed, Branch };

  Node examine(Lit& branch);
  void weigh_literals();
  void select_candidates();
  bool look_at_candidates();
  bool look(Lit lit, bool& implied);
  bool look_twice();
  [[nodiscard]] float measure() const;
  [[nodiscard]] float long_clause_weight(std::uint32_t clause, Lit without) const;
  [[nodiscard]] Lit best_branch() const;

  Formula& formula_;
  Residual residual_;
  Counters& counters_;
  bool consistent_ = true;

  std::vector<Lit> cube_;
  std::uint32_t cube_levels_ = 0;
  std::uint32_t cube_end_ = 0;  // on the trail: no literal before it is news to those who share the tree
  std::uint32_t hidden_depth_ = 0;

  std::vector<Var> open_;
  std::vector<float> weights_;  // by literal: how much making it true would propagate
  std::vector<float> next_weights_;
  std::vector<float> scores_;  // by literal: the weight of the clauses that its propagation shortened
  std::vector<std::pair<float, Var>> ranked_;
  std::vector<Lit> candidates_;
  std::vector<std::uint64_t> harmless_;  // by literal: the last `epoch_` in which a propagation made it true
  std::uint64_t epoch_ = 0;
  float trigger_ = 0;
};

}  // namespace probant::sat
