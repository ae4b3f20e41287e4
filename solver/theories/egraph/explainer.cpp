#include "solver/theories/egraph/explainer.hpp"

#include <algorithm>

namespace probant {

namespace {

constexpr std::uint32_t kLast = UINT32_MAX;
// A node with more shortcuts is not searched; the other end of each still may be.
constexpr std::size_t kMaxShortcuts = 8;
constexpr std::size_t kLongPath = 32;
constexpr std::uint64_t kReadingsBeforeAnchors = 4;

}  // namespace

using Cause = EGraph::Cause;
using Ground = EGraph::Ground;

void Explainer::explain(Lit implied, EGraph::AtomId atom, sat::Lemma& lemma) {
  if (context_.sat.level() == 0 && context_.proof.enabled() && walked_ > kReadingsBeforeAnchors * graph_.node_count())
    anchor_edges();
  recording_ = false;
  begin(lemma, graph_.reason(atom).time);
  justify(implied, atom, graph_.reason(atom));
  finish();
}

void Explainer::explain_conflict(sat::Lemma& lemma) {
  const EGraph::Conflict& conflict = graph_.conflict();
  recording_ = true;
  chains_.clear();
  congruences_.clear();
  begin(lemma, kLast);
  if (conflict.atom != EGraph::kNone) {
    justify(conflict.forced, conflict.atom, conflict.reason);
  } else {
    pairs_.emplace_back(conflict.values[0], conflict.values[1]);
  }
  finish();
}

void Explainer::explain_equal(Node from, Node to, sat::Lemma& lemma) {
  recording_ = false;
  begin(lemma, kLast);
  if (context_.proof.enabled()) conclusion_ = context_.terms.equal(graph_.term(from), graph_.term(to));
  pairs_.emplace_back(from, to);
  finish();
  conclusion_ = Term();
}

/// Oldest first, so that each finds those that it rests on. One whose literals have no unit clauses yet is left out.
void Explainer::anchor_edges() {
  std::vector<Node> nodes;
  for (Node node = 0; node < graph_.node_count(); ++node) {
    const Term term = graph_.term(node);
    const bool has_edge = graph_.edge(node).target != EGraph::kNone;
    if (has_edge && term.valid() && context_.terms.sort(term) != Sort::Bool) nodes.push_back(node);
  }
  std::ranges::sort(nodes, {}, [&](Node node) { return graph_.edge(node).time; });
  recording_ = false;
  for (const Node node : nodes) {
    const EGraph::Edge& edge = graph_.edge(node);
    if (anchors_.connect(node, edge.target, hints_)) continue;
    sat::Lemma lemma;
    begin(lemma, edge.time);
    conclusion_ = context_.terms.equal(graph_.term(node), graph_.term(edge.target));
    use_edge(node);
    finish();
    std::vector<proof::Hint> hints;
    for (const Lit lit : lemma.literals) hints.emplace_back(context_.sat.unit_clause(lit.var()));
    const bool has_units = std::ranges::none_of(hints, [](proof::Hint hint) { return hint.code == kNoClause; });
    hints.emplace_back(lemma.id);
    if (has_units) anchors_.unite(node, edge.target, std::move(hints));
    context_.proof.release(lemma.id);
  }
  conclusion_ = Term();
  walked_ = 0;
}

void Explainer::forget_anchors() {
  anchors_.clear();
  walked_ = 0;
}

void Explainer::begin(sat::Lemma& lemma, std::uint32_t before) {
  lemma_ = &lemma;
  before_ = before;
  joins_.clear();
  hints_.clear();
  if (path_number_ > kLast / 2 || explanation_ > kLast / 2) {
    marks_.clear();
    path_number_ = explanation_ = 0;
  }
  marks_.resize(graph_.node_count());
  ++explanation_;
}

void Explainer::justify(Lit forced, EGraph::AtomId atom, const EGraph::Reason& reason) {
  const EGraph::Atom& target = graph_.atom(atom);
  const auto [left, right] = target.signature.args;
  lemma_->literals.push_back(forced);
  switch (reason.ground) {
    case Ground::Reflexive: pairs_.emplace_back(left, right); break;
    case Ground::DifferentValues:
      pairs_.emplace_back(left, reason.first);
      pairs_.emplace_back(right, reason.second);
      break;
    case Ground::EqualMembers:
      pairs_.emplace_back(reason.first, reason.second);
      joins_.push_back({kLast, context_.term(target.lit), kFalse});
      break;
    case Ground::Congruent:
    case Ground::CongruentCrosswise: {
      const EGraph::Atom& source = graph_.atom(reason.first);
      const std::size_t first = reason.ground == Ground::Congruent ? 0 : 1;
      pairs_.emplace_back(left, source.signature.args[first]);
      pairs_.emplace_back(right, source.signature.args[1 - first]);
      lemma_->literals.push_back(source.lit ^ !forced.negative());
      // Equalities need no join: the true one joins its sides, and the checker looks at the false one.
      if (target.signature.function == EGraph::kEqualityFunction) break;
      joins_.push_back({kLast, context_.term(target.lit), context_.term(source.lit)});
    }
  }
}

void Explainer::finish() {
  while (!pairs_.empty()) {
    const auto [from, to] = pairs_.back();
    pairs_.pop_back();
    if (from != to) explain_pair(from, to);
  }
  if (context_.proof.enabled()) log();
}

void Explainer::explain_pair(Node from, Node to) {
  if (graph_.edge(from).target == to || graph_.edge(to).target == from) {
    use_edge(graph_.edge(from).target == to ? from : to);
    return;
  }
  const bool is_at_root = context_.sat.level() == 0;
  if (is_at_root && !anchors_.empty() && anchors_.connect(from, to, hints_)) return;
  find_path(from, to);
  if (is_at_root && path_.size() > kLongPath) walked_ += path_.size();
  find_jumps();
  Lit previous;
  Node previous_start = EGraph::kNone;
  for (std::uint32_t position = 0; position + 1 < path_.size();) {
    const Node start = path_[position];
    Lit lit = jumps_[position].lit;
    if (lit.valid()) {
      lemma_->literals.push_back(~lit);
      position = jumps_[position].position;
    } else {
      ++position;
      lit = use_edge(graph_.edge(start).target == path_[position] ? start : path_[position]);
    }
    if (recording_ && lit.valid() && previous.valid())
      chains_.push_back({previous_start, start, path_[position], previous, lit});
    previous = lit;
    previous_start = start;
  }
}

/// Climbs from both ends in turn, so that the work follows the length of the path and not the depth of the tree.
void Explainer::find_path(Node from, Node to) {
  ++path_number_;
  path_.clear();
  descent_.clear();
  Node meeting = EGraph::kNone;
  const auto climb = [&](Node& node, std::vector<Node>& climbed) {
    if (node == EGraph::kNone || meeting != EGraph::kNone) return;
    if (std::exchange(marks_[node].path, path_number_) == path_number_) meeting = node;
    climbed.push_back(node);
    node = graph_.edge(node).target;
  };
  while (meeting == EGraph::kNone) {
    climb(from, path_);
    climb(to, descent_);
  }
  while (path_.back() != meeting) path_.pop_back();
  while (descent_.back() != meeting) descent_.pop_back();
  path_.insert(path_.end(), descent_.rbegin() + 1, descent_.rend());

  ++path_number_;
  for (std::uint32_t position = 0; position < path_.size(); ++position) {
    marks_[path_[position]].path = path_number_;
    marks_[path_[position]].position = position;
  }
}

/// For each place on the path, the true equality that reaches farthest along it.
void Explainer::find_jumps() {
  jumps_.assign(path_.size(), {0, Lit()});
  for (std::uint32_t position = 0; position < path_.size(); ++position) {
    const auto shortcuts = graph_.shortcuts(path_[position]);
    if (shortcuts.size() > kMaxShortcuts) continue;
    for (const EGraph::Shortcut& shortcut : shortcuts) {
      if (shortcut.time >= before_) break;
      const Mark& other = marks_[shortcut.target];
      if (other.path != path_number_) continue;
      const auto [first, last] = std::minmax(position, other.position);
      if (last > jumps_[first].position) jumps_[first] = {last, shortcut.lit};
    }
  }
}

/// Returns the edge's literal, if it has one.
Lit Explainer::use_edge(Node node) {
  const EGraph::Edge& edge = graph_.edge(node);
  const Lit lit = edge.cause == Cause::Literal ? Lit::from_code(edge.detail) : Lit();
  if (std::exchange(marks_[node].used, explanation_) == explanation_) return lit;
  if (lit.valid()) {
    lemma_->literals.push_back(~lit);
  } else if (edge.cause == Cause::Branch) {
    const Term ite = graph_.term(edge.detail);
    const Node condition = graph_.find(context_.terms.arg(ite, 0));
    pairs_.emplace_back(condition, graph_.root(condition));
    joins_.push_back({edge.time, ite, graph_.term(edge.detail == node ? edge.target : node)});
  } else {
    const auto& first = graph_.signature(node).args;
    const auto& second = graph_.signature(edge.target).args;
    pairs_.emplace_back(first[0], second[0]);
    pairs_.emplace_back(first[1], second[1]);
    if (!graph_.term(node).valid()) return lit;
    joins_.push_back({edge.time, graph_.term(node), graph_.term(edge.target)});
    if (recording_) congruences_.emplace_back(node, edge.target);
  }
  return lit;
}

void Explainer::log() {
  std::sort(joins_.begin(), joins_.end(), [](const Join& a, const Join& b) { return a.time < b.time; });
  logged_pairs_.clear();
  for (const Join& join : joins_) {
    logged_pairs_.push_back(context_.proof.literal(join.left));
    logged_pairs_.push_back(context_.proof.literal(join.right));
  }
  logged_clause_.clear();
  for (const Lit lit : lemma_->literals) logged_clause_.push_back(context_.sat.proof_literal(lit));
  if (conclusion_.valid()) logged_clause_.push_back(context_.proof.literal(conclusion_));
  lemma_->id = context_.proof.writer().derive(proof::Tag::Congruence, logged_clause_, hints_, logged_pairs_);
}

}  // namespace probant
