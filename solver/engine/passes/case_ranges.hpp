// Finds the range of a term that assertions define by cases, as in (=> p (= x 0)) and (=> (not p) (= x 5)).
//
// Clauses that offer numbers for one term form a group. If their other literals cannot all excuse them at once, the
// term is one of those numbers, and lies between the least and the greatest. The search would have to decide the cases
// to learn that, and until then the linear relaxation would prune nothing.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "solver/terms/proof_log.hpp"

namespace probant::arithmetic {

class CaseRanges {
 public:
  struct Range {
    Term bound;
    ClauseId unit;
  };

  CaseRanges(TermTable& terms, ProofLog& proof) : terms_(terms), proof_(proof) {}

  /// Looks at a formula that holds. Its unit clause stays the caller's, and must last until `find` returns.
  void add(Term formula, ClauseId unit);
  /// The caller takes over the clauses.
  std::vector<Range> find();

 private:
  struct Clause {
    ClauseId unit;
    std::vector<Term> disjunctions;  // parents first
    std::vector<Term> equalities;
    std::vector<Term> excuses;
  };
  using Group = std::vector<Clause>;

  [[nodiscard]] Term side(Term equality, bool number) const;
  [[nodiscard]] Term next_case(const Group& group, const Clause*& unexcused) const;
  bool covers(const Group& group);
  ClauseId prove(const Group& group, Term bound, bool upper);
  ClauseId prove_case(const Clause& clause, Term bound, bool upper);

  TermTable& terms_;
  ProofLog& proof_;
  std::map<Term, Group> groups_;
  std::vector<Term> false_;  // the literals that the case at hand makes false
};

}  // namespace probant::arithmetic
