// What the rewriter and its sets of rules share.
#pragma once

#include <functional>
#include <memory>

#include "solver/base/options.hpp"
#include "solver/terms/linear_forms.hpp"
#include "solver/theories/rewriting/rewrite.hpp"

namespace probant {

struct RewriteContext {
  /// Whether the term is known to simplify to itself. Only such a term may stand for others.
  [[nodiscard]] bool is_normal(Term term) const { return results[term].result == term.positive(); }

  TermTable& terms;
  LinearForms& forms;
  ProofLog& proof;
  const Options& options;
  RewriteProver prover;
  TermMap<Rewrite> results;
};

/// `constant` is equal to `value.result`.
struct Definition {
  Term constant;
  Rewrite value;
};

/// Each rule takes a term without sign, whose arguments are normal, and changes it at the top. The rewriter simplifies
/// the result again, so the rules together must end.
class Rules {
 public:
  Rules() = default;
  Rules(const Rules&) = delete;
  Rules& operator=(const Rules&) = delete;
  virtual ~Rules() = default;

  /// The term itself if no rule applies. The caller takes over the proof.
  virtual Rewrite step(Term term) = 0;
  /// The name under which the statistics count its steps.
  [[nodiscard]] virtual const char* counter() const = 0;

  /// Solves an equality of any sort, or its negation, for a constant that `eligible` accepts. The proof is left out.
  /// None if it cannot.
  virtual Definition solve(Term /*formula*/, const std::function<bool(Term)>& /*eligible*/) { return {}; }
  /// Proves `(= constant value)` from the unit clause of the formula that `solve` found it in.
  virtual ClauseId prove_solution(Term /*formula*/, ClauseId /*unit*/, Term /*constant*/, Term /*value*/) {
    return kNoClause;
  }

  virtual void push() {}
  virtual void pop() {}
};

// Null for a theory that has no rules of its own.
#define PROBANT_DECLARE_RULES(id, folder)                     \
  namespace folder {                                          \
  std::unique_ptr<Rules> make_rules(RewriteContext& context); \
  }
PROBANT_THEORIES(PROBANT_DECLARE_RULES)
#undef PROBANT_DECLARE_RULES

}  // namespace probant
