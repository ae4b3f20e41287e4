// Depth-first search over the cells of the tables, after SEM (Jian Zhang and Hantao Zhang).
//
// Its leaves have a model of each isomorphism class, and some classes more than once. When all classes are wanted, the
// hidden cells come last and are filled in only one way.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/finite/branching.hpp"
#include "solver/finite/symmetries.hpp"

namespace probant::finite {

enum class Progress : std::uint8_t { Model, Exhausted, Paused, Stopped };

/// What the searches at one size have in common. It does not change.
struct Tree {
  Tree(const Theory& theory, const Structure& shape, const Sizes& sizes, const Settings& chosen, Watch watch)
      : structure(shape),
        settings(chosen),
        layout(theory, sizes, watch),
        plans(layout, shape, chosen, watch),
        agenda(layout, shape, chosen, chosen.order, watch) {}

  const Structure& structure;
  Settings settings;
  Layout layout;
  Plans plans;
  Agenda agenda;
};

/// A part of the tree: the decisions down to a level, and the untried values of that. If empty, the whole tree.
using Branch = std::vector<Decision>;

class CellSearch {
 public:
  CellSearch(const Tree& tree, const Agenda& agenda, Pulse pulse, Counters& counters);

  /// At first, and after `Exhausted`.
  void enter(const Branch& branch);
  /// Searches on for about this much work.
  Progress run(std::uint64_t work);
  /// After `Model`.
  [[nodiscard]] Tables tables() const { return Tables(facts_.values()).first(tree_.layout.visible_cell_count()); }
  /// Gives away the untried values that are nearest to the root. The result is empty if there are none.
  Branch split();

  [[nodiscard]] std::uint64_t work() const { return facts_.work(); }
  /// Counts work that a leaf has cost elsewhere, since cutting a node saves that too.
  void charge(std::uint64_t work) { facts_.spend(work); }

 private:
  /// What the test for dominance has cost and saved at one depth.
  struct Account {
    std::uint64_t spent = 0;
    std::uint64_t cuts = 0;
    std::uint64_t subtrees = 0;
    std::uint64_t subtree_work = 0;
  };

  [[nodiscard]] bool is_hidden_phase(const Level& level) const {
    return tree_.settings.all && level.cell >= tree_.layout.visible_cell_count();
  }
  Account& account();
  void leave_value(Level& level);
  bool try_next_value(Level& level);
  bool is_symmetric(const Level& level, Value value);
  bool is_dominated();

  const Tree& tree_;
  Counters& counters_;
  Propagator facts_;
  Path path_;
  Branching branching_;
  Symmetries symmetries_;
  std::vector<Account> accounts_;
  std::uint64_t test_work_ = 0;
  bool is_satisfiable_;  // as far as the start tells
  Propagator::Mark root_;
  bool at_new_node_ = false;
};

}  // namespace probant::finite
