// The lead's record of all cubes. It joins what the workers report into the lead's own certificate.
#pragma once

#include <deque>
#include <memory>
#include <optional>

#include "proofs/cube_tree.hpp"
#include "proofs/piece.hpp"
#include "solver/sat/cubes/fork.hpp"
#include "solver/sat/cubes/messages.hpp"

namespace probant::sat::cubes {

using Node = proof::CubeTree::Node;
using Queue = std::deque<Node>;

/// What the lead knows of one worker.
struct Account {
  std::unique_ptr<proof::Piece> piece{};  // none for the lead's own worker, or when nothing is logged
  Node node = proof::CubeTree::kRoot;

  [[nodiscard]] proof::ClauseId clause(proof::ClauseId own) const { return piece ? piece->clause(own) : own; }
  void close() {
    if (piece) piece->close();
  }
};

struct Counters {
  std::uint64_t cuts = 0;
  std::uint64_t refuted = 0;
  std::uint64_t lemmas = 0;
  std::uint64_t workers = 0;  // besides the lead, that came to the fork
};

class Ledger {
 public:
  Ledger(const Fork& fork, Counters& counters);

  /// For another worker than the lead's own.
  Account open_account();
  /// The cubes that the report leaves to anyone go to the back of `open`.
  void enter(Account& account, const Report& report, Queue& open);
  /// Copies of the clauses that a worker has learned. The caller releases them.
  std::vector<proof::ClauseId> copy_lemmas(const Account& account, const Report& learned);

  [[nodiscard]] Cube cube(Node node) const;
  [[nodiscard]] bool is_closed(Node node) const { return tree_.is_closed(node); }
  [[nodiscard]] bool is_settled() const { return model_ || is_closed(proof::CubeTree::kRoot); }
  /// Has the lead's solver find the workers' answer for itself; where they have none, it goes on alone.
  Result conclude();

 private:
  std::pair<Node, Node> cut(Node leaf, Lit lit, std::uint32_t deeper);

  const Fork& fork_;
  Counters& counters_;
  proof::CubeTree tree_;
  std::vector<std::uint32_t> depths_{0};  // by node
  std::optional<std::vector<Lit>> model_;
};

}  // namespace probant::sat::cubes
