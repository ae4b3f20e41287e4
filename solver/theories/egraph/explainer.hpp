// Reads explanations off the proof forest, and logs each as one `congruence` step.
//
// Two nodes are equal because of the edges on the path between them; an edge made by congruence asks for the paths of
// its arguments in turn. Each edge is used once in an explanation. Where a true equality spans several edges of a path
// it is taken in their place, which gives shorter clauses and lets learned equalities do their work.
//
// Each literal that level 0 implies is explained at once. When the paths of those have cost more than a few readings of
// the graph, its edges become unit clauses, which later explanations at that level cite.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "solver/theories/egraph/anchors.hpp"
#include "solver/theories/egraph/egraph.hpp"

namespace probant {

class Explainer {
 public:
  using Node = EGraph::Node;

  /// Two consecutive equalities of a path.
  struct Chain {
    Node from;
    Node middle;
    Node to;
    Lit first;
    Lit second;
  };

  Explainer(Context& context, const EGraph& graph) : context_(context), graph_(graph) {}

  void explain(Lit implied, EGraph::AtomId atom, sat::Lemma& lemma);
  void explain_conflict(sat::Lemma& lemma);
  /// The false literals that put two nodes in one class. The logged clause also has the equality of their terms.
  void explain_equal(Node from, Node to, sat::Lemma& lemma);

  /// When a scope ends.
  void forget_anchors();
  [[nodiscard]] const Anchors& anchors() const { return anchors_; }

  /// What the last conflict used.
  [[nodiscard]] const std::vector<Chain>& chains() const { return chains_; }
  [[nodiscard]] const std::vector<std::pair<Node, Node>>& congruences() const { return congruences_; }

 private:
  /// A pair of terms that the checker must join, in the order of `time`.
  struct Join {
    std::uint32_t time;
    Term left;
    Term right;
  };
  struct Mark {
    std::uint32_t path = 0;      // the path that last met the node
    std::uint32_t position = 0;  // there
    std::uint32_t used = 0;      // the explanation that last used the node's edge
  };
  struct Jump {
    std::uint32_t position;
    Lit lit;
  };

  void begin(sat::Lemma& lemma, std::uint32_t before);
  void anchor_edges();
  void justify(Lit forced, EGraph::AtomId atom, const EGraph::Reason& reason);
  void finish();
  void explain_pair(Node from, Node to);
  void find_path(Node from, Node to);
  void find_jumps();
  Lit use_edge(Node node);
  void log();

  Context& context_;
  const EGraph& graph_;
  sat::Lemma* lemma_ = nullptr;
  std::uint32_t before_ = 0;  // only what happened before this time may be used
  bool recording_ = false;
  Term conclusion_;  // a further literal of the logged clause

  Anchors anchors_{context_.proof, context_.terms, graph_};
  std::uint64_t walked_ = 0;  // at level 0, since edges were last anchored
  std::vector<proof::Hint> hints_;

  std::vector<Mark> marks_;
  std::uint32_t explanation_ = 0;
  std::uint32_t path_number_ = 0;
  std::vector<std::pair<Node, Node>> pairs_;
  std::vector<Node> path_;
  std::vector<Node> descent_;
  std::vector<Jump> jumps_;
  std::vector<Join> joins_;
  std::vector<Chain> chains_;
  std::vector<std::pair<Node, Node>> congruences_;
  std::vector<proof::Literal> logged_clause_;
  std::vector<proof::Literal> logged_pairs_;
};

}  // namespace probant
