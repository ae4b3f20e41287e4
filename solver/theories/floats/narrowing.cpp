#include "solver/theories/floats/narrowing.hpp"

#include <algorithm>

#include "solver/theories/floats/semantics.hpp"

namespace probant::floats {

Narrowing::Narrowing(TermTable& terms, const ValueGraph& graph, std::uint32_t precision)
    : terms_(terms), graph_(graph), precision_(precision) {
  for (ValueGraph::Id id = 0; id < graph.size(); ++id) images_.push_back(copy(graph[id]));
  for (const ValueGraph::Edge root : graph.roots()) formulas_.push_back(image(root));
}

Term Narrowing::convert(Term x, Sort sort) {
  return terms_.sort(x) == sort ? x : terms_.make(Op::FpToFp, sort, {mode_value(terms_, Mode::NearestEven), x});
}

Term Narrowing::copy(const ValueGraph::Node& node) {
  Sort sort = terms_.sort(node.term);
  if (node.type == ValueGraph::Type::Float) {
    sort = float_sort(terms_, {node.format.exponent_bits, std::min(node.format.precision, precision_)});
  }
  if (node.op == Op::Call) return terms_.call(terms_.declare("@narrow", {}, sort), {});
  if (node.args.empty()) return convert(node.term, sort);
  std::vector<Term> args;
  for (const ValueGraph::Edge arg : node.args) args.push_back(image(arg));
  // Bit patterns keep their formats.
  if (node.op == Op::Fp) return convert(terms_.rebuild(node.term, args), sort);
  if (node.op == Op::FpToIeee) args[0] = convert(args[0], terms_.sort(terms_.arg(node.term, 0)));
  const bool computes = node.type == ValueGraph::Type::Float && is_mode(terms_, args[0]) && !node.is_fixed;
  saves_work_ = saves_work_ || (computes && node.format.precision >= 2 * precision_);
  return terms_.make(node.op, sort, args, node.data);
}

Rank Narrowing::value(Model& model, ValueGraph::Id variable) {
  const Term value = model.evaluate(convert(images_[variable], terms_.sort(graph_[variable].term)));
  return terms_.sort(value) == Sort::Bool ? Rank{value == kTrue} : to_rank(rank_of(terms_, value));
}

}  // namespace probant::floats
