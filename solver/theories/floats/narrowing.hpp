// Copies formulas into formats with fewer digits, whose circuits are small. A model of the copy is only a guess.
#pragma once

#include <vector>

#include "solver/terms/term_map.hpp"
#include "solver/theories/floats/value_graph.hpp"

namespace probant::floats {

class Narrowing {
 public:
  /// Each variable of the graph gets a new constant. Exponents keep their widths.
  Narrowing(TermTable& terms, const ValueGraph& graph, std::uint32_t precision);

  [[nodiscard]] const std::vector<Term>& formulas() const { return formulas_; }
  /// Whether some sum, product, quotient or root has lost at least half of its digits.
  [[nodiscard]] bool saves_work() const { return saves_work_; }
  /// What a model of the copy makes of a variable of the graph.
  Rank value(Model& model, ValueGraph::Id variable);

 private:
  Term copy(const ValueGraph::Node& node);
  Term convert(Term x, Sort sort);
  [[nodiscard]] Term image(ValueGraph::Edge edge) const { return images_[edge.node] ^ edge.negated; }

  TermTable& terms_;
  const ValueGraph& graph_;
  std::uint32_t precision_;
  std::vector<Term> images_;
  std::vector<Term> formulas_;
  bool saves_work_ = false;
};

}  // namespace probant::floats
