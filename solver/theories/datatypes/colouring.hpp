// Values for the classes of large enumerations, without a case for each constructor.
//
// A class gets a constructor that no other has while one is left, and then the next that none of its neighbours has,
// where neighbours are the classes that an atom keeps apart from it. Functions may still tell two classes with one
// value apart; combination then asks whether they are equal. Only a class for which no constructor is left must be
// split.
#pragma once

#include <map>
#include <vector>

#include "solver/theories/composite_theory.hpp"

namespace probant::datatypes {

class Colouring {
 public:
  using Node = EGraph::Node;

  Colouring(Context& context, const EGraph& graph) : context_(context), terms_(context.terms), graph_(graph) {}

  bool applies(Sort sort);
  /// `constructors` has, for each root, a constructor of its class or `kNone`. Returns the roots that get no value.
  std::vector<Node> run(const std::vector<Node>& records, const std::vector<Node>& constructors);
  /// None if the last run gave the root no value.
  [[nodiscard]] Term value(Node root) const { return root < values_.size() ? values_[root] : Term(); }
  /// Sorts may end with a scope.
  void clear() { applies_.clear(); }

 private:
  struct Palette {
    std::vector<Term> values;  // those that no class has come first
    std::size_t unused = 0;
    std::size_t next = 0;
  };

  void find_neighbours();
  Palette make_palette(Sort sort);

  Context& context_;
  TermTable& terms_;
  const EGraph& graph_;
  std::map<Sort, bool> applies_;
  std::vector<Term> values_;
  std::multimap<Node, Term> constraints_;  // on each root: the false equalities and true `distinct`s
};

}  // namespace probant::datatypes
