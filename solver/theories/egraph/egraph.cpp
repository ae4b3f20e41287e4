// Merging classes, propagating to atoms, and undoing both.
#include "solver/theories/egraph/egraph.hpp"

#include <cassert>
#include <utility>

namespace probant {

using sat::Value;

void EGraph::assign(Lit lit) {
  if (lit.var() >= vars_.size() || failed_) return;
  const VarUses& uses = vars_[lit.var()];
  if (uses.atom != kNone) assign_atom(uses.atom, !lit.negative());
  for (const bool negative : {false, true}) {
    const Node leaf = uses.leaves[negative ? 1 : 0];
    if (leaf == kNone) continue;
    pending_.push_back({leaf, negative == lit.negative() ? kTrueNode : kFalseNode, lit.code(), Cause::Literal});
  }
}

void EGraph::assign_atom(AtomId id, bool value) {
  const Atom& atom = atoms_[id];
  if (value && atom.signature.function == kEqualityFunction) {
    pending_.push_back({atom.signature.args[0], atom.signature.args[1], atom.lit.code(), Cause::Literal});
  }
  // If the next in the ring has this value too, it passes the value on from there when it is assigned.
  const Value own = value ? Value::True : Value::False;
  for (AtomId mate = atom.next; !failed_ && context_.sat.value(atoms_[mate].lit) != own; mate = atoms_[mate].next) {
    copy_value(id, mate);
  }
}

bool EGraph::propagate() {
  for (; attached_ < late_.size() && !failed_; ++attached_) attach(late_[attached_]);
  if (levels_.empty()) {
    late_.clear();
    attached_ = 0;
  }
  for (std::size_t next = 0; next < pending_.size() && !failed_; ++next) merge(Merge(pending_[next]));
  pending_.clear();
  if (!failed_) check_invariants_(*this, roots_.size() + atoms_.size());
  return !failed_;
}

void EGraph::attach(Use use) {
  if (use.kind == Use::Leaf) {
    const Lit lit = context_.find_literal(term(use.id));
    const Value value = context_.sat.value(lit);
    if (value == Value::Unassigned) return;
    const bool holds = value == Value::True;
    pending_.push_back({use.id, holds ? kTrueNode : kFalseNode, (lit ^ !holds).code(), Cause::Literal});
    return;
  }
  if (use.kind == Use::Atom && context_.sat.value(atoms_[use.id].lit) == Value::True) assign_atom(use.id, true);
  visit(use);
}

inline void EGraph::visit(Use use) {
  if (use.kind == Use::Atom) {
    visit_atom(use.id);
  } else if (use.kind == Use::Application) {
    visit_application(use.id);
  } else if (use.kind == Use::Condition) {
    visit_condition(use.id);
  } else {
    visit_member(use.id);
  }
}

inline void EGraph::visit_application(Node node) {
  Signature& signature = signatures_[node];
  if (signature.superseded) return;
  const Node owner = table_.claim(signature.function, roots_[signature.args[0]], roots_[signature.args[1]], node);
  if (owner == SignatureTable::kAbsent || owner == node) return;
  signature.superseded = true;
  trail_.push_back({Undo::SupersededNode, node, 0});
  if (roots_[node] != roots_[owner]) pending_.push_back({node, owner, 0, Cause::Congruence});
}

inline void EGraph::visit_atom(AtomId id) {
  Atom& atom = atoms_[id];
  if (atom.signature.superseded) return;
  Node left = roots_[atom.signature.args[0]];
  Node right = roots_[atom.signature.args[1]];
  const Value value = context_.sat.value(atom.lit);
  if (atom.signature.function == kEqualityFunction) {
    if (value == Value::True) return;  // its sides are merged, or about to be
    if (left == right) return force(id, true, {Ground::Reflexive});
    if (members_[left].is_value && members_[right].is_value)
      return force(id, false, {Ground::DifferentValues, left, right});
    if (left > right) std::swap(left, right);
  }
  const AtomId owner = table_.claim(atom.signature.function, left, right, id);
  if (owner == SignatureTable::kAbsent || owner == id) return;
  const Value owners_value = context_.sat.value(atoms_[owner].lit);
  if (owners_value == value && value != Value::Unassigned) return;
  atom.signature.superseded = true;
  trail_.push_back({Undo::SupersededAtom, id, 0});
  if (owners_value != Value::Unassigned) {
    copy_value(owner, id);
  } else if (value != Value::Unassigned) {
    copy_value(id, owner);
  } else {
    std::swap(atom.next, atoms_[owner].next);
    trail_.push_back({Undo::Ring, id, owner});
  }
}

void EGraph::visit_member(std::uint32_t id) {
  const DistinctMember& member = distinct_members_[id];
  const std::uint32_t owner = table_.claim(member.function, roots_[member.node], kTrueNode, id);
  if (owner == SignatureTable::kAbsent || owner == id) return;
  force(member.distinct, false, {Ground::EqualMembers, member.node, distinct_members_[owner].node});
}

void EGraph::visit_condition(Node ite) {
  const auto args = terms_.args(term(ite));
  const Node condition = roots_[find(args[0])];
  if (condition != kTrueNode && condition != kFalseNode) return;
  pending_.push_back({ite, find(args[condition == kTrueNode ? 1 : 2]), ite, Cause::Branch});
}

void EGraph::copy_value(AtomId from, AtomId to) {
  const bool value = context_.sat.value(atoms_[from].lit) == Value::True;
  const Signature& target = atoms_[to].signature;
  if (value && target.function == kEqualityFunction && roots_[target.args[0]] == roots_[target.args[1]]) {
    return force(to, true, {Ground::Reflexive});
  }
  // Decided now: by the time of an explanation the sides may have met, and the other way would look right too.
  const Signature& source = atoms_[from].signature;
  const bool straight =
      roots_[source.args[0]] == roots_[target.args[0]] && roots_[source.args[1]] == roots_[target.args[1]];
  force(to, value, {straight ? Ground::Congruent : Ground::CongruentCrosswise, from});
}

void EGraph::force(AtomId id, bool value, Reason reason) {
  const Lit lit = atoms_[id].lit ^ !value;
  const Value current = context_.sat.value(lit);
  if (current == Value::True) return;
  reason.time = time_;
  if (current == Value::Unassigned) {
    reasons_[id] = reason;
    context_.imply(lit, TheoryId::Euf, id);
  } else {
    failed_ = true;
    conflict_ = {id, lit, reason};
  }
}

void EGraph::merge(const Merge& pending) {
  Node from = pending.left;
  Node to = pending.right;
  if (roots_[from] == roots_[to]) {
    if (pending.cause != Cause::Literal || from == to || context_.options.short_explanations == 0) return;
    const Lit lit = Lit::from_code(pending.detail);
    shortcuts_[from].push_back({to, lit, time_});
    shortcuts_[to].push_back({from, lit, time_++});
    trail_.push_back({Undo::Shortcut, from, to});
    return;
  }
  const Member& first = members_[roots_[from]];
  const Member& second = members_[roots_[to]];
  if (first.is_value || (!second.is_value && first.weight > second.weight)) std::swap(from, to);
  const Node absorbed = roots_[from];
  const Node survivor = roots_[to];
  link(from, to, pending);
  if (members_[absorbed].is_value) {
    failed_ = true;
    conflict_ = {kNone, Lit(), {}, {absorbed, survivor}};
    return;
  }

  ++merge_count_;
  if (merge_log_ != nullptr) merge_log_->emplace_back(absorbed, survivor);
  relabel(absorbed, survivor);
  Node member = absorbed;
  do {
    for (const Use use : uses_[member]) {
      visit(use);
      if (failed_) break;
    }
    member = members_[member].next;
  } while (member != absorbed && !failed_);
  std::swap(members_[absorbed].next, members_[survivor].next);
  members_[survivor].weight += members_[absorbed].weight;
  trail_.push_back({Undo::Merged, absorbed, members_[absorbed].weight});
}

/// Makes `from` the top of its tree, by turning the edges above it round, and hangs it under `to`.
void EGraph::link(Node from, Node to, const Merge& pending) {
  assert(roots_[from] != roots_[to]);  // else the forest would get a cycle
  Edge carried{to, pending.detail, time_++, pending.cause};
  for (Node node = from; node != kNone;) {
    std::swap(edges_[node], carried);
    node = std::exchange(carried.target, node);
  }
  trail_.push_back({Undo::Linked, from, to});
}

void EGraph::relabel(Node member, Node root) {
  Node node = member;
  do {
    roots_[node] = root;
    node = members_[node].next;
  } while (node != member);
}

void EGraph::open_level() { levels_.push_back({trail_.size(), table_.size(), attached_, time_}); }

void EGraph::close_levels(std::uint32_t count) {
  assert(count > 0 && count <= levels_.size());
  const Level level = levels_[levels_.size() - count];
  levels_.resize(levels_.size() - count);
  for (; trail_.size() > level.trail; trail_.pop_back()) undo(trail_.back());
  table_.truncate(level.signatures);
  attached_ = level.attached;
  time_ = level.time;
  pending_.clear();
  failed_ = false;
}

inline void EGraph::undo(const Undo& step) {
  switch (step.kind) {
    case Undo::Merged: {
      Member& survivor = members_[roots_[step.first]];
      std::swap(members_[step.first].next, survivor.next);
      survivor.weight -= step.second;
      relabel(step.first, step.first);
      break;
    }
    case Undo::Linked:
      // A later link may have turned the edge round.
      edges_[edges_[step.first].target == step.second ? step.first : step.second].target = kNone;
      break;
    case Undo::SupersededNode: signatures_[step.first].superseded = false; break;
    case Undo::SupersededAtom: atoms_[step.first].signature.superseded = false; break;
    case Undo::Ring: std::swap(atoms_[step.first].next, atoms_[step.second].next); break;
    case Undo::Shortcut:
      shortcuts_[step.first].pop_back();
      shortcuts_[step.second].pop_back();
      break;
  }
}

}  // namespace probant
