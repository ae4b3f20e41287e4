// The tree of cubes, and the steps that join their refutations into one. It is not trusted.
//
// Each inner node is cut on a literal, and a node's cube is the path to it. A refutation names the literals that it
// needed, so it also closes each ancestor that has them all. Two closed siblings close their parent by one resolution.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "proofs/writer.hpp"

namespace probant::proof {

class CubeTree {
 public:
  /// The caller's name for a literal. Its lowest bit is the sign.
  using Code = std::uint32_t;
  using Node = std::uint32_t;
  static constexpr Node kRoot = 0;

  struct Refutation {
    std::vector<Code> failed;  // literals of the cube, and any that all cubes assume
    ClauseId clause;           // of their negations
  };

  /// `writer` is null when nothing is logged. `spell` gives a literal as the certificate has it.
  CubeTree(Writer* writer, std::function<Literal(Code)> spell) : writer_(writer), spell_(std::move(spell)) {}

  /// Cuts a leaf. Returns the child with the literal and the one with its negation.
  std::pair<Node, Node> cut(Node leaf, Code literal);
  /// `clause` says that the `failed` literals cannot all hold. The tree keeps a copy of it.
  void close(Node node, std::vector<Code> failed, ClauseId clause);

  [[nodiscard]] bool is_closed(Node node) const { return entries_[node].closed; }
  [[nodiscard]] std::vector<Code> cube(Node node) const;
  /// Hands over the refutation of the root, if there is one, and frees all other clauses.
  std::optional<Refutation> finish();

 private:
  struct Entry {
    Node parent = kRoot;
    Code literal = 0;
    Node children = kRoot;  // the first of two, or none
    bool closed = false;
    std::optional<Refutation> refutation{};  // of a closed node whose parent is not
  };

  Refutation derive(std::vector<Code> failed, std::span<const ClauseId> premises);
  void close_below(Node top);

  Writer* writer_;
  std::function<Literal(Code)> spell_;
  std::vector<Entry> entries_{1};
};

}  // namespace probant::proof
