#include "solver/theories/egraph/anchors.hpp"

namespace probant {

void Anchors::link(Node node, Node parent, Hints hints) {
  const ClauseId equality = proof_.congruence({terms_.equal(graph_.term(node), graph_.term(parent))}, hints, {});
  proof_.release(std::exchange(links_[node].equality, equality));
  links_[node].parent = parent;
}

/// Afterwards the node is the root, or has it as its parent.
Anchors::Node Anchors::find(Node node) {
  links_.resize(graph_.node_count());
  for (path_.clear(); links_[node].parent != EGraph::kNone; node = links_[node].parent) path_.push_back(node);
  for (std::size_t place = path_.size(); place-- > 1;)
    link(path_[place - 1], node, {links_[path_[place - 1]].equality, links_[path_[place]].equality});
  return node;
}

bool Anchors::connect(Node first, Node second, std::vector<proof::Hint>& hints) {
  if (find(first) != find(second)) return false;
  hints.insert(hints.end(), {links_[first].equality, links_[second].equality});
  return true;
}

void Anchors::unite(Node first, Node second, std::vector<proof::Hint> hints) {
  Node larger = find(first);
  Node smaller = find(second);
  if (larger == smaller) return;
  if (links_[larger].size < links_[smaller].size) std::swap(larger, smaller);
  hints.insert(hints.end(), {links_[first].equality, links_[second].equality});
  link(smaller, larger, hints);
  links_[larger].size += links_[smaller].size;
  ++unions_;
}

void Anchors::clear() {
  for (const Link& own : std::exchange(links_, {})) proof_.release(own.equality);
}

}  // namespace probant
