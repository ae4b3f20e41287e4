// Concrete values for the leaves and the shared terms, from a solver's solution.
//
// δ gets a value so small that all bounds hold, that no disequality fails, and that shared terms which differ as
// delta-rationals still differ.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/terms/term_map.hpp"
#include "solver/theories/arithmetic/encoder.hpp"
#include "solver/theories/arithmetic/linear_solver.hpp"

namespace probant::arithmetic {

class Valuation {
 public:
  Valuation(Context& context, Constraints& constraints, Encoder& encoder)
      : context_(context), constraints_(constraints), encoder_(encoder) {}

  void add_shared(Term term);
  [[nodiscard]] bool has_shared() const { return !shared_.empty(); }
  /// Moves apart shared terms that have one value, where the bounds allow it: each coincidence may cost an equality
  /// atom and a search.
  void spread(LinearSolver& solver);
  /// Chooses δ for the solver's solution, in which these equalities are false.
  void settle(LinearSolver& solver, Span<AtomId> disequalities);

  /// The rest follows `settle`.
  [[nodiscard]] Rational value(LinearSolver& solver, Variable variable) const;
  [[nodiscard]] Rational shared_value(LinearSolver& solver, Term term) const;

  void push();
  void pop();

 private:
  struct Shared {
    Term term;
    Sum sum;
    Rational constant;
  };

  static DeltaRational evaluate(LinearSolver& solver, const Shared& shared);
  void shrink_within_bounds(LinearSolver& solver);
  [[nodiscard]] bool keeps_apart(const std::vector<DeltaRational>& sorted) const;

  Context& context_;
  Constraints& constraints_;
  Encoder& encoder_;
  std::vector<Shared> shared_;
  TermMap<std::uint32_t> positions_;  // in `shared_`
  std::vector<std::size_t> scopes_;
  Rational delta_ = 1;
};

}  // namespace probant::arithmetic
