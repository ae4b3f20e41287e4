#include "proofs/cube_tree.hpp"

#include <algorithm>
#include <array>

namespace probant::proof {

std::pair<CubeTree::Node, CubeTree::Node> CubeTree::cut(Node leaf, Code literal) {
  const auto first = static_cast<Node>(entries_.size());
  entries_[leaf].children = first;
  for (const Code side : {literal, literal ^ 1U}) entries_.push_back({leaf, side, kRoot, is_closed(leaf)});
  return {first, first + 1};
}

void CubeTree::close(Node node, std::vector<Code> failed, ClauseId clause) {
  if (is_closed(node)) return;
  Refutation refutation = derive(std::move(failed), std::array{clause});
  for (;;) {
    while (node != kRoot && !std::ranges::binary_search(refutation.failed, entries_[node].literal)) {
      node = entries_[node].parent;
    }
    close_below(node);
    const Refutation& own = entries_[node].refutation.emplace(std::move(refutation));
    const Node sibling = node % 2 == 1 ? node + 1 : node - 1;
    if (node == kRoot || !is_closed(sibling)) return;

    const Refutation& other = *entries_[sibling].refutation;
    std::vector<Code> both = own.failed;
    both.insert(both.end(), other.failed.begin(), other.failed.end());
    std::erase_if(both, [&](Code literal) { return literal / 2 == entries_[node].literal / 2; });
    refutation = derive(std::move(both), std::array{own.clause, other.clause});
    node = entries_[node].parent;
  }
}

CubeTree::Refutation CubeTree::derive(std::vector<Code> failed, std::span<const ClauseId> premises) {
  std::ranges::sort(failed);
  failed.erase(std::unique(failed.begin(), failed.end()), failed.end());
  if (writer_ == nullptr) return {std::move(failed), kNoClause};
  std::vector<Literal> clause(failed.size());
  std::ranges::transform(failed, clause.begin(), [&](Code literal) { return negated(spell_(literal)); });
  return {std::move(failed), writer_->rup(clause, premises)};
}

void CubeTree::close_below(Node top) {
  for (std::vector<Node> stack{top}; !stack.empty();) {
    Entry& entry = entries_[stack.back()];
    stack.pop_back();
    if (entry.refutation && writer_ != nullptr) writer_->release(entry.refutation->clause);
    entry.refutation.reset();
    if (!std::exchange(entry.closed, true) && entry.children != kRoot) {
      stack.insert(stack.end(), {entry.children, entry.children + 1});
    }
  }
}

std::vector<CubeTree::Code> CubeTree::cube(Node node) const {
  std::vector<Code> literals;
  for (; node != kRoot; node = entries_[node].parent) literals.push_back(entries_[node].literal);
  std::ranges::reverse(literals);
  return literals;
}

std::optional<CubeTree::Refutation> CubeTree::finish() {
  std::optional<Refutation> refutation = std::exchange(entries_[kRoot].refutation, std::nullopt);
  close_below(kRoot);
  return refutation;
}

}  // namespace probant::proof
