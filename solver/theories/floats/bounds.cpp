#include "solver/theories/floats/bounds.hpp"

#include <algorithm>
#include <cassert>

#include "solver/theories/floats/semantics.hpp"

namespace probant::floats {

namespace {

// A cycle such as x < y < x would cut one float at a time. So after a few changes only a large one is passed on.
constexpr std::uint32_t kFreeChanges = 6;
constexpr Bits kLargeShare = 8;

/// What a cut at `value` removes.
Range part_of(const Range& range, Bounds::Side side, Rank value) {
  if (side == Bounds::Nan) return {1, 0, true};
  return side == Bounds::Low ? Range{range.low, std::min(range.high, value)}
                             : Range{std::max(range.low, value), range.high};
}

void put_range(const Bounds::Constraint& constraint, Bounds::Id node, const Range& range, Relation::Ranges& ranges) {
  for (std::size_t i = 0; i < constraint.relation.size; ++i) {
    if (constraint.nodes[i] == node) ranges[i] = range;
  }
}

}  // namespace

// Building.

Bounds::Id Bounds::add_node(Term term) {
  const Format format = format_of(terms_, term);
  const bool is_value = terms_.is_value(term);
  nodes_.push_back(
      {term, format, is_value ? Range::of(format, to_rank(rank_of(terms_, term))) : Range::whole(format), is_value});
  return static_cast<Id>(nodes_.size() - 1);
}

void Bounds::add_term(Term term) {
  if (!is_float(terms_, term) || format_of(terms_, term).width() > kMaxRankedWidth) return;
  const Id node = add_node(term);
  ids_.set(term, node);
  const Op op = terms_.op(term);
  if (op != Op::Ite && !is_monotone(op)) return;
  Constraint constraint{term, {op == Op::Ite ? Relation::Kind::Ite : Relation::Kind::Operator, 1}, {node}};
  Relation& relation = constraint.relation;
  relation.operation = {op, Mode::NearestEven, format_of(terms_, terms_.args(term).back()), nodes_[node].format};
  for (const Term arg : terms_.args(term)) {
    if (terms_.sort(arg) == Sort::Bool) {
      constraint.lit = context_.literal(arg);
    } else if (is_mode(terms_, arg)) {
      relation.has_any_mode = !terms_.is_value(arg);
      if (terms_.is_value(arg)) relation.operation.mode = mode_of(terms_, arg);
    } else {
      if (find(arg) == kNone) return;
      constraint.nodes[relation.size++] = find(arg);
    }
  }
  relation.is_square = op == Op::FpMultiply && constraint.nodes[1] == constraint.nodes[2];
  nodes_[node].definition = static_cast<Id>(constraints_.size());
  add_constraint(constraint);
}

void Bounds::add_atom(Term atom, Lit lit) {
  const auto sides = terms_.args(atom);
  if (find(sides[0]) == kNone) return;
  const auto kind = terms_.op(atom) == Op::Equal ? Relation::Kind::Equal : Relation::Kind::LessEqual;
  add_constraint({atom, {kind, 2}, {find(sides[0]), find(sides[1])}, lit});
}

void Bounds::suppose(Term atom, Id node, bool holds) {
  const auto side = [&](Term term) { return term == nodes_[node].term ? node : add_node(term); };
  const auto kind = terms_.op(atom) == Op::Equal ? Relation::Kind::Equal : Relation::Kind::LessEqual;
  add_constraint({atom, {kind, 2}, {side(terms_.arg(atom, 0)), side(terms_.arg(atom, 1))}, Lit(), holds});
}

void Bounds::add_constraint(Constraint constraint) {
  const auto id = static_cast<Id>(constraints_.size());
  for (std::size_t i = 0; i < constraint.relation.size; ++i) nodes_[constraint.nodes[i]].constraints.push_back(id);
  if (constraint.lit.valid()) {
    const sat::Var var = constraint.lit.var();
    if (var >= watches_.size()) watches_.resize(context_.sat.var_count());
    watches_[var].push_back(id);
    context_.watch(var, TheoryId::Floats);
  }
  constraints_.push_back(constraint);
  enqueue(id);
}

void Bounds::undo(const Mark& mark) {
  has_failed_ = has_failed_ && cuts_.size() == mark.cuts;
  for (; cuts_.size() > mark.cuts; cuts_.pop_back()) {
    const Cut& cut = cuts_.back();
    Node& node = nodes_[cut.node];
    node.cuts[cut.side] = cut.previous;
    node.range = range_after(cut.node, node.cuts);
  }
  for (std::size_t id = mark.constraints; id < constraints_.size(); ++id) enqueue(static_cast<Id>(id));
}

void Bounds::remove_since(const Mark& mark) {
  assert(cuts_.size() <= mark.cuts);
  std::erase_if(queue_, [&](Id id) { return id >= mark.constraints; });
  for (; constraints_.size() > mark.constraints; constraints_.pop_back()) {
    const Constraint& constraint = constraints_.back();
    for (std::size_t i = 0; i < constraint.relation.size; ++i) nodes_[constraint.nodes[i]].constraints.pop_back();
    if (constraint.lit.valid()) watches_[constraint.lit.var()].pop_back();
  }
  for (; nodes_.size() > mark.nodes; nodes_.pop_back()) {
    if (ids_[nodes_.back().term] == nodes_.size() - 1) ids_.set(nodes_.back().term, kNone);
  }
}

// Propagation.

sat::Value Bounds::truth_of(const Constraint& constraint) const {
  if (constraint.lit.valid()) return context_.sat.value(constraint.lit);
  return constraint.is_supposed ? sat::Value::True : sat::Value::False;
}

void Bounds::enqueue(Id constraint) {
  if (!std::exchange(constraints_[constraint].is_queued, true)) queue_.push_back(constraint);
}

void Bounds::notice(sat::Var var) {
  if (var >= watches_.size()) return;
  for (const Id id : watches_[var]) enqueue(id);
}

bool Bounds::propagate() {
  ++round_;
  while (!has_failed_ && !queue_.empty() && context_.budget.spend()) {
    const Id id = queue_.front();
    queue_.pop_front();
    revise(id);
    constraints_[id].is_queued = false;
  }
  return !has_failed_;
}

Relation::Ranges Bounds::ranges_of(const Constraint& constraint) const {
  Relation::Ranges ranges;
  for (std::size_t i = 0; i < constraint.relation.size; ++i) ranges[i] = nodes_[constraint.nodes[i]].range;
  return ranges;
}

void Bounds::revise(Id id) {
  const Constraint& constraint = constraints_[id];
  const Relation& relation = constraint.relation;
  if (relation.is_atom() && truth_of(constraint) == sat::Value::Unassigned) return;
  std::size_t first = 0;
  if (relation.kind == Relation::Kind::Operator) {
    // The result is cut down to the image at once. The operands lose nothing unless it is narrower than that.
    const Id result = constraint.nodes[first++];
    const Range image = relation.image(ranges_of(constraint));
    const Range& own = nodes_[result].range;
    if (own.nan && !image.nan) record(id, result, Nan, nodes_[result].format.nan<Rank>());
    if (own.has_numbers() && !image.has_numbers()) record(id, result, Low, own.high);
    if (own.has_numbers() && own.low < image.low) record(id, result, Low, std::min(image.low - 1, own.high));
    if (own.has_numbers() && own.high > image.high) record(id, result, High, std::max(image.high + 1, own.low));
    if (own.contains(image)) return;
  }
  for (std::size_t i = first; i < relation.size && !has_failed_; ++i) {
    if (!nodes_[constraint.nodes[i]].is_value) shave(id, constraint.nodes[i]);
  }
}

void Bounds::shave(Id id, Id node) {
  const Constraint& constraint = constraints_[id];
  const sat::Value truth = truth_of(constraint);
  Relation::Ranges ranges = ranges_of(constraint);
  const Range& own = nodes_[node].range;
  const auto may_cut = [&](Side side, Rank value) {
    put_range(constraint, node, part_of(own, side, value), ranges);
    return !constraint.relation.is_possible(truth, ranges);
  };
  if (own.nan && may_cut(Nan, 0)) record(id, node, Nan, nodes_[node].format.nan<Rank>());
  for (const Side side : {Low, High}) {
    Rank good = side == Low ? own.low : own.high;
    if (!own.has_numbers() || !may_cut(side, good)) continue;
    Rank bad = side == Low ? own.high + 1 : own.low - 1;
    while (rank_distance(good, bad) > 1) {
      const Rank middle = midpoint(std::min(good, bad), std::max(good, bad));
      (may_cut(side, middle) ? good : bad) = middle;
    }
    context_.budget.spend(constraint.relation.is_atom() ? 2 : 8);
    record(id, node, side, good);
  }
}

void Bounds::record(Id constraint, Id node, Side side, Rank value) {
  Node& changed = nodes_[node];
  const Range before = changed.range;
  cuts_.push_back({value, node, constraint, changed.cuts[side], side});
  changed.cuts[side] = static_cast<Id>(cuts_.size() - 1);
  changed.range = range_after(node, changed.cuts);
  has_failed_ = changed.range.is_empty();

  if (std::exchange(changed.round, round_) != round_) changed.changes = 0;
  const Bits lost = rank_distance(side == Low ? before.low : before.high, value) + 1;
  const bool is_large = side == Nan || lost > rank_distance(before.low, before.high) / kLargeShare;
  if (++changed.changes > kFreeChanges && !is_large) return;
  for (const Id id : changed.constraints) enqueue(id);
}

Range Bounds::range_after(Id node, const std::array<Id, 3>& cuts) const {
  if (nodes_[node].is_value) return nodes_[node].range;
  Range range = Range::whole(nodes_[node].format);
  if (cuts[Low] != kNone) range.low = cuts_[cuts[Low]].value + 1;
  if (cuts[High] != kNone) range.high = cuts_[cuts[High]].value - 1;
  range.nan = cuts[Nan] == kNone;
  return range;
}

// Explanation.

/// Of the cuts that its nodes had at the time, those without which this one would not follow.
void Bounds::add_antecedents(Id cut, std::vector<Id>& needed) const {
  const Cut& made = cuts_[cut];
  const Constraint& constraint = constraints_[made.constraint];
  const std::span nodes = std::span(constraint.nodes).first(constraint.relation.size);
  std::array<std::array<Id, 3>, 4> kept{};
  Relation::Ranges ranges;
  const auto refresh = [&](std::size_t i) {
    const Range range = range_after(nodes[i], kept[i]);
    put_range(constraint, nodes[i], nodes[i] == made.node ? part_of(range, made.side, made.value) : range, ranges);
  };
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    kept[i] = nodes_[nodes[i]].cuts;
    for (Id& id : kept[i]) {
      while (id != kNone && id >= cut) id = cuts_[id].previous;
    }
    refresh(i);
  }
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (std::ranges::find(nodes, nodes[i]) != nodes.begin() + static_cast<std::ptrdiff_t>(i)) continue;
    for (Id& id : kept[i]) {
      if (id == kNone) continue;
      const Id antecedent = std::exchange(id, kNone);
      refresh(i);
      if (!constraint.relation.is_possible(truth_of(constraint), ranges)) continue;
      id = antecedent;
      refresh(i);
      needed.push_back(antecedent);
      std::ranges::push_heap(needed);
    }
  }
}

Bounds::Conflict Bounds::explain() {
  assert(has_failed_);
  std::vector<Id> needed;
  std::ranges::copy_if(nodes_[cuts_.back().node].cuts, std::back_inserter(needed), [](Id id) { return id != kNone; });
  std::ranges::make_heap(needed);
  Conflict conflict;
  for (Id last = kNone; !needed.empty();) {
    std::ranges::pop_heap(needed);
    const Id id = needed.back();
    needed.pop_back();
    if (std::exchange(last, id) == id) continue;
    context_.budget.spend();
    add_antecedents(id, needed);

    const Cut& cut = cuts_[id];
    const Constraint& constraint = constraints_[cut.constraint];
    const sat::Value truth = truth_of(constraint);
    const Term reason = constraint.term ^ (constraint.relation.is_atom() && truth == sat::Value::False);
    if (constraint.relation.is_atom()) conflict.clause.push_back(~reason);
    if (constraint.relation.kind == Relation::Kind::Ite && truth != sat::Value::Unassigned) {
      conflict.clause.push_back(terms_.arg(reason, 0) ^ (truth == sat::Value::True));
    }
    if (!context_.proof.enabled()) continue;
    const Term x = nodes_[cut.node].term;
    const Term value = float_value(terms_, terms_.sort(x), integer_of_rank(cut.value));
    // The list is reversed at the end.
    conflict.parameters.insert(conflict.parameters.end(),
                               {cut.side == Low ? x : value, cut.side == Low ? value : x, reason});
  }
  std::ranges::reverse(conflict.parameters);
  std::ranges::sort(conflict.clause);
  conflict.clause.erase(std::unique(conflict.clause.begin(), conflict.clause.end()), conflict.clause.end());
  return conflict;
}

}  // namespace probant::floats
