// The equalities of level 0 as unit clauses of the certificate, so that a long chain of them is proved only once.
//
// It is a union-find with path compression, in which each node has the clause that equates it with its parent.
#pragma once

#include <vector>

#include "solver/theories/egraph/egraph.hpp"

namespace probant {

class Anchors {
 public:
  using Node = EGraph::Node;

  Anchors(ProofLog& proof, TermTable& terms, const EGraph& graph) : proof_(proof), terms_(terms), graph_(graph) {}

  [[nodiscard]] bool empty() const { return links_.empty(); }
  [[nodiscard]] std::uint64_t unions() const { return unions_; }
  /// Returns whether the nodes are known to be equal, and then appends the clauses that say so.
  bool connect(Node first, Node second, std::vector<proof::Hint>& hints);
  /// The hints, by unit propagation, give the equality of the nodes' terms.
  void unite(Node first, Node second, std::vector<proof::Hint> hints);
  void clear();

 private:
  struct Link {
    Node parent = EGraph::kNone;
    ClauseId equality = kNoClause;
    std::uint32_t size = 1;
  };

  Node find(Node node);
  void link(Node node, Node parent, Hints hints);

  ProofLog& proof_;
  TermTable& terms_;
  const EGraph& graph_;
  std::vector<Link> links_;
  std::vector<Node> path_;
  std::uint64_t unions_ = 0;
};

}  // namespace probant
