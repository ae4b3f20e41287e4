#include "solver/theories/floats/splitter.hpp"

#include <algorithm>
#include <iterator>

#include "solver/theories/floats/semantics.hpp"

namespace probant::floats {

namespace {

constexpr std::uint32_t kMaxDepth = 400;

}  // namespace

Splitter::Outcome Splitter::run(std::uint64_t steps) {
  last_step_ = context_.budget.steps() + steps;
  steps_.clear();
  return search(0);
}

Splitter::Outcome Splitter::search(std::uint32_t depth) {
  evaluate_somewhere(depth == 0);
  const auto& constraints = bounds_.constraints();
  const auto violated = std::ranges::find_if(constraints, [&](const auto& each) { return is_violated(each); });
  if (violated == constraints.end()) {
    found_ = values_;
    return Outcome::Found;
  }
  const Bounds::Id leaf = widest_leaf(*violated);
  const bool may_go_on = context_.budget.spend(1 + constraints.size() / 16) && context_.budget.steps() < last_step_;
  if (leaf == Bounds::kNone || depth == kMaxDepth || !may_go_on) return Outcome::GaveUp;

  ++splits_;
  const Term atom = splitting_atom(leaf);
  const bool first = terms_.op(atom) != Op::Equal;  // NaN is tried last
  const std::size_t start = steps_.size();
  std::array<std::vector<Term>, 2> clauses;
  for (const bool holds : {first, !first}) {
    const std::size_t own_start = steps_.size();
    if (const Outcome outcome = search_half(atom, leaf, holds, depth); outcome != Outcome::Refuted) return outcome;
    std::vector<Term>& clause = clauses[holds ? 1 : 0];
    clause = steps_.back().conflict.clause;
    if (std::erase(clause, atom ^ holds) > 0) continue;
    steps_.erase(steps_.begin() + static_cast<std::ptrdiff_t>(start),
                 steps_.begin() + static_cast<std::ptrdiff_t>(own_start));
    return Outcome::Refuted;
  }
  steps_.push_back({{}, true});
  std::ranges::set_union(clauses[0], clauses[1], std::back_inserter(steps_.back().conflict.clause));
  return Outcome::Refuted;
}

Splitter::Outcome Splitter::search_half(Term atom, Bounds::Id node, bool holds, std::uint32_t depth) {
  const Bounds::Mark mark = bounds_.mark();
  bounds_.suppose(atom, node, holds);
  Outcome outcome = Outcome::Refuted;
  if (bounds_.propagate()) {
    outcome = search(depth + 1);
  } else {
    steps_.push_back({bounds_.explain()});
  }
  bounds_.undo(mark);
  bounds_.remove_since(mark);
  return outcome;
}

std::pair<std::vector<Term>, ClauseId> Splitter::log_refutation() {
  ProofLog& proof = context_.proof;
  std::vector<ClauseId> open;
  for (const auto& [conflict, is_resolvent] : steps_) {
    if (!is_resolvent) {
      open.push_back(proof.axiom(proof::Tag::FloatBounds, conflict.clause, {}, conflict.parameters));
      continue;
    }
    const std::array halves = {open[open.size() - 2], open.back()};
    open.pop_back();
    open.back() = proof.rup(conflict.clause, {halves[0], halves[1]});
    proof.release_all(halves);
  }
  return {steps_.back().conflict.clause, open.back()};
}

/// Between the ranks, so of about the geometric mean of the magnitudes.
Rank Splitter::middle(Bounds::Id node) const {
  const Bounds::Node& own = bounds_.nodes()[node];
  if (!own.range.has_numbers()) return own.format.nan<Rank>();
  return own.range.low <= 0 && own.range.high >= 0 && own.range.low < -1 ? 0 : midpoint(own.range.low, own.range.high);
}

Rank Splitter::point(Bounds::Id node) const {
  const Bounds::Node& own = bounds_.nodes()[node];
  return node < found_.size() && own.range.contains(Range::of(own.format, found_[node])) ? found_[node] : middle(node);
}

/// Propagation trims a box until its middle lies on the border of the solutions, so a random point does better.
void Splitter::evaluate_somewhere(bool at_middle) {
  const auto& nodes = bounds_.nodes();
  values_.resize(nodes.size());
  for (Bounds::Id node = 0; node < nodes.size(); ++node) {
    if (nodes[node].definition == Bounds::kNone) {
      const Range& range = nodes[node].range;
      const Bits offset = (Bits{random_.next()} << 64) | random_.next();
      values_[node] = at_middle || !range.has_numbers()
                          ? middle(node)
                          : static_cast<Rank>(range.low + offset % (rank_distance(range.low, range.high) + 1));
      continue;
    }
    const Bounds::Constraint& definition = bounds_.constraints()[nodes[node].definition];
    std::array<Rank, 3> operands{};
    const std::size_t count = definition.relation.size - 1;
    for (std::size_t i = 0; i < count; ++i) operands[i] = values_[definition.nodes[i + 1]];
    values_[node] = definition.relation.kind == Relation::Kind::Ite
                        ? operands[bounds_.truth_of(definition) == sat::Value::False ? 1 : 0]
                        : apply_to_ranks(definition.relation.operation, std::span(operands).first(count));
  }
}

bool Splitter::is_violated(const Bounds::Constraint& constraint) const {
  const sat::Value truth = bounds_.truth_of(constraint);
  if (!constraint.relation.is_atom() || truth == sat::Value::Unassigned) return false;
  const Format format = bounds_.nodes()[constraint.nodes[0]].format;
  const auto side = [&](std::size_t position) { return Range::of(format, values_[constraint.nodes[position]]); };
  return !constraint.relation.is_possible(truth, {side(0), side(1)});
}

/// None if each leaf below the atom has one value.
Bounds::Id Splitter::widest_leaf(const Bounds::Constraint& atom) {
  const auto& nodes = bounds_.nodes();
  in_cone_.assign(nodes.size(), false);
  in_cone_[atom.nodes[0]] = in_cone_[atom.nodes[1]] = true;
  Bounds::Id widest = Bounds::kNone;
  double most = -1;
  for (Bounds::Id node = std::max(atom.nodes[0], atom.nodes[1]) + 1; node-- > 0;) {
    const Bounds::Node& own = nodes[node];
    if (!in_cone_[node] || own.range.is_single()) continue;
    if (own.definition != Bounds::kNone) {
      const Bounds::Constraint& definition = bounds_.constraints()[own.definition];
      for (std::size_t i = 1; i < definition.relation.size; ++i) in_cone_[definition.nodes[i]] = true;
      continue;
    }
    const double binades = static_cast<double>(rank_distance(own.range.low, own.range.high)) /
                           static_cast<double>(own.format.least_normal<Rank>());
    if (binades > most) widest = node;
    most = std::max(most, binades);
  }
  return widest;
}

/// `fp.leq` cannot set NaN apart, nor one zero from the other.
Term Splitter::splitting_atom(Bounds::Id node) {
  const Bounds::Node& own = bounds_.nodes()[node];
  const auto value = [&](Rank rank) { return float_value(terms_, terms_.sort(own.term), integer_of_rank(rank)); };
  if (own.range.nan) return terms_.equal(own.term, value(own.format.nan<Rank>()));
  if (own.range.low == -1 && own.range.high == 0) return terms_.equal(own.term, value(-1));
  Rank last = middle(node);
  if (is_zero_rank(last) && own.range.high == 0) last = -2;
  return terms_.make(Op::FpLessEqual, Sort::Bool, {own.term, value(last)});
}

}  // namespace probant::floats
