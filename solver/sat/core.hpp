// The state of a search: the formula, and what must follow its trail, namely the order, the phases and the extension.
#pragma once

#include "solver/base/budget.hpp"
#include "solver/base/options.hpp"
#include "solver/base/random.hpp"
#include "solver/sat/extension.hpp"
#include "solver/sat/formula.hpp"
#include "solver/sat/order.hpp"
#include "solver/sat/phases.hpp"
#include "solver/sat/reconstruction.hpp"

namespace probant::sat {

/// Follows a search that is one of several on the same problem.
class Companion {
 public:
  Companion() = default;
  Companion(const Companion&) = delete;
  Companion& operator=(const Companion&) = delete;
  virtual ~Companion() = default;

  virtual void learned(Premise clause, std::uint32_t lbd) = 0;
  /// Asked before each decision, and may add clauses. True ends the search with `Unknown`; the next one resumes it.
  virtual bool pause() = 0;
};

struct Core {
  Core(const Options& settings, Budget& limits, Assignment& values, std::vector<proof::Literal>& var_terms,
       proof::Writer* writer)
      : options(settings),
        budget(limits),
        assignment(values),
        terms(var_terms),
        formula(values, var_terms, writer),
        reconstruction(formula),
        order(formula),
        random(static_cast<std::uint64_t>(settings.seed)) {}

  Var add_var(proof::Literal term) {
    terms.push_back(term);
    const Var var = formula.add_var();
    order.add_var();
    phases.add_var();
    return var;
  }

  /// Simplifications, which start from level 0 and tell nobody of their decisions, use `Formula::undo` instead.
  void backtrack(std::uint32_t level) {
    if (level >= assignment.level()) return;
    formula.undo(level, [this](Lit lit) {
      phases.save(lit);
      order.reopen(lit.var());
    });
    if (extension != nullptr) extension->backtrack(level);
  }

  const Options& options;
  Budget& budget;
  Assignment& assignment;
  std::vector<proof::Literal>& terms;
  Formula formula;
  ReconstructionStack reconstruction;
  Order order;
  Phases phases;
  Random random;
  Extension* extension = nullptr;
  Companion* companion = nullptr;
  std::uint64_t pause_at = UINT64_MAX;  // steps of the budget
  bool may_add_vars = false;
  bool stays_focused = false;  // once it is in that mode
  std::uint64_t conflicts = 0;
};

}  // namespace probant::sat
