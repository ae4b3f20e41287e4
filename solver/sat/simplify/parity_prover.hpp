// Proves sums of parity constraints, by extended resolution (after Philipp and Rebola-Pardo).
//
// A long sum is a chain of new variables, each the exclusive or of the one before it and the next variable in order.
// Two chains are added by a walk along both, which keeps the constraint that their three prefixes sum to 0. Sums are
// taken pairwise, so n constraints cost about n log n steps. The new variables exist in the certificate only.
#pragma once

#include <map>
#include <vector>

#include "solver/sat/core.hpp"
#include "solver/sat/simplify/gauss.hpp"

namespace probant::sat {

/// A parity with all its clauses. That at position i excludes the assignment in which bit j of 2i or 2i + 1 is the
/// value of the j-th variable.
struct ParityClauses {
  Parity parity;
  std::vector<ClauseId> ids;
};

class ParityProver {
 public:
  explicit ParityProver(Core& core)
      : core_(core), writer_(*core.formula.prover.writer()), first_link_(core.formula.var_count()) {}
  ParityProver(const ParityProver&) = delete;
  ParityProver& operator=(const ParityProver&) = delete;
  ~ParityProver();

  /// The sum must have at most two variables. The caller owns the clauses.
  ParityClauses prove_sum(const std::vector<const ParityClauses*>& summands);

 private:
  static constexpr Var kZero = UINT32_MAX;  // the empty prefix

  /// The variables of a sum, and the constraint that gives its last link a value.
  struct Chain {
    std::vector<Var> vars;
    ParityClauses end;
  };
  struct Link {
    Var var;
    ParityClauses definition;
  };
  using Premises = std::vector<const ParityClauses*>;

  [[nodiscard]] proof::Literal literal(Var var, bool is_false) const;
  Var extend(Var prefix, Var next, Premises& premises);
  ParityClauses add(const Premises& premises);
  ClauseId refute(const Premises& premises, std::vector<Lit>& assumed);
  void replace(ParityClauses& own, Premises premises);
  Chain to_chain(const ParityClauses& given);
  Chain add_chains(const Chain& first, const Chain& second);
  void release(const ParityClauses& clauses);

  Core& core_;
  proof::Writer& writer_;
  Var first_link_;
  std::vector<proof::Literal> link_terms_;
  std::map<std::pair<Var, Var>, Link> links_;
};

}  // namespace probant::sat
