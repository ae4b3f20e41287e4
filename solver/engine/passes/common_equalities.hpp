// Finds the equalities that hold in every case of an asserted disjunction.
//
// From `x = y ∧ y = z` or `x = w ∧ w = z` follows `x = z`, an atom that the search does not have and cannot learn by
// resolution. Each case puts terms into classes; the terms that share a class in all cases are equal.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "solver/engine/tseitin.hpp"

namespace probant {

class CommonEqualities {
 public:
  CommonEqualities(TermTable& terms, ProofLog& proof) : terms_(terms), proof_(proof) { parents_.push(); }

  /// Appends the equalities to the facts, and returns their number.
  std::size_t add_to(std::vector<Fact>& facts);

 private:
  /// A term, after a number for the terms that have shared its class in all cases so far.
  using Candidate = std::pair<std::uint64_t, Term>;

  void find_candidates(Terms cases);
  void read_case(Term formula);
  void split_candidates();
  [[nodiscard]] Term root(Term term) const;
  ClauseId prove(Term equality, Fact disjunction);

  TermTable& terms_;
  ProofLog& proof_;
  std::vector<Candidate> candidates_;  // sorted, and none alone under its number
  // Of the case read last.
  std::vector<Term> conjunctions_;  // outer ones first
  std::vector<Term> sides_;
  TermMap<Term> parents_;
};

}  // namespace probant
