// What the rewriter and its sets of rules share.
#pragma once

#include "solver/base/options.hpp"
#include "solver/engine/rewrite/rewrite.hpp"
#include "solver/terms/linear_forms.hpp"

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
  virtual void push() {}
  virtual void pop() {}
};

}  // namespace probant
