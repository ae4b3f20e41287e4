// Proves a clause from a handful of premises, by unit propagation over those alone and by splitting cases.
//
// A simplification that knows a clause to follow from a few others need not spell out how. The work is exponential in
// the variables that propagation leaves open, so this is for the clauses of a gate or two.
#pragma once

#include <span>
#include <vector>

#include "solver/sat/formula.hpp"

namespace probant::sat {

class CaseProver {
 public:
  explicit CaseProver(Formula& formula) : formula_(formula), places_(formula.var_count()) {}

  void clear();
  void add(Premise premise);
  /// The premises must imply the clause.
  ClauseId prove(std::span<const Lit> clause);

 private:
  static constexpr std::uint32_t kNoPremise = UINT32_MAX;
  struct Stored {
    std::uint32_t start;
    std::uint32_t size;
    ClauseId id;
  };
  struct Fact {
    Lit lit;
    std::uint32_t premise;
    bool needed = false;
  };

  [[nodiscard]] std::span<const Lit> literals(std::uint32_t premise) const {
    return std::span(literals_).subspan(premises_[premise].start, premises_[premise].size);
  }
  [[nodiscard]] Value value(Lit lit) const;
  void assign(Lit lit, std::uint32_t premise);
  std::uint32_t propagate(Lit& open);
  ClauseId log(std::span<const Lit> clause, std::uint32_t conflict);

  Formula& formula_;
  std::vector<Stored> premises_;
  std::vector<Lit> literals_;
  std::vector<Fact> facts_;
  std::vector<std::uint32_t> places_;  // in `facts_`, by variable; stale unless the fact there agrees
  std::vector<ClauseId> hints_;
};

}  // namespace probant::sat
