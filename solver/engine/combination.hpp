// Model-based theory combination, after de Moura and Bjørner, and the function tables of the combined model.
//
// Each theory gives its shared terms values, and the congruence closure has its classes. They fit together unless two
// terms of one class have different values, or a function would have to map one point to two results. Only then is an
// equality made an atom, for the core to decide and both sides to follow. Equal values that no function can tell apart
// cost nothing.
#pragma once

#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

#include "solver/theories/egraph/egraph.hpp"

namespace probant {

class Combination {
 public:
  using Node = EGraph::Node;
  using Valuation = std::function<Term(Node)>;

  Combination(Context& context, const EGraph& graph) : context_(context), graph_(graph) {}

  /// The equalities that must become atoms of the closure before `value`, which stands for a class where the closure
  /// alone decides, can be a model.
  std::vector<Term> disputed_equalities(const Valuation& value);
  /// Writes the tables of the functions and predicates, and of division by zero.
  void add_tables(Model& model, const Valuation& value);

 private:
  struct Application {
    Term term;
    Term result;
  };

  void read_values(const Valuation& value);
  [[nodiscard]] Term value_of(Term argument) const { return values_[graph_.find(argument)]; }
  [[nodiscard]] bool same_point(Term first, Term second) const;

  Context& context_;
  const EGraph& graph_;
  std::vector<Term> values_;
  std::vector<Application> applications_;  // one for each signature
};

}  // namespace probant
