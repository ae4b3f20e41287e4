// Finds the constants that asserted facts define, and has the rewriter replace them.
//
// A fact `x = t`, `p` or `¬p` proposes a definition. One depth-first search through the proposed terms drops a proposal
// wherever it would close a cycle, or make a long sum. The fact itself needs no removal: it then simplifies to `true`.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/engine/rewrite/rewriter.hpp"
#include "solver/engine/tseitin.hpp"

namespace probant {

class SolvedEqualities {
 public:
  SolvedEqualities(TermTable& terms, ProofLog& proof, Rewriter& rewriter);

  /// Whether some fact has the shape of a definition.
  bool looks_solvable(std::span<const Fact> facts);
  /// Returns how many constants it defined. Only one that the rewriter has not seen can be.
  std::size_t solve(std::span<const Fact> facts);

 private:
  struct Proposal {
    Term constant;
    Term value;  // none once dropped
    Fact fact;
  };
  enum class Colour : std::uint8_t { New, OnPath, Done };
  struct Frame {
    Term term;
    std::uint32_t next_child;
  };

  [[nodiscard]] bool is_eligible(Term term) const;
  [[nodiscard]] Proposal* proposal_of(Term constant);
  Proposal propose(const Fact& fact);
  Term child(const Frame& frame);
  void search(Term root);
  void finish(Term term);
  void drop_innermost_proposal();
  ClauseId prove(const Proposal& proposal);

  TermTable& terms_;
  ProofLog& proof_;
  Rewriter& rewriter_;
  std::vector<Proposal> proposals_;
  TermMap<std::uint32_t> proposal_numbers_;  // from 1
  TermMap<Colour> colours_;
  TermMap<std::uint8_t> summands_;  // of a sum that is done, once definitions are put in; at most `kMaxSummands` + 1
  std::vector<Frame> path_;
  std::size_t repeated_work_ = 0;
};

}  // namespace probant
