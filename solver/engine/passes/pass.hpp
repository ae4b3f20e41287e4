// The interface of a preprocessing pass. passes.cpp has the table of them, and says what to do for a new one.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "solver/base/budget.hpp"
#include "solver/engine/simplifier.hpp"

namespace probant::passes {

struct PassContext {
  TermTable& terms;
  ProofLog& proof;
  Rewriter& rewriter;
  Simplifier& simplifier;
  const Options& options;
  Budget& budget;
};

/// What goes from pass to pass.
struct Batch {
  /// The batch owns their clauses: a pass that drops a fact releases its clause.
  std::vector<Fact> facts;
  /// Whether all facts are as the simplifier has returned them.
  bool is_simplified = false;
  /// At `Stage::LastQuery`, all active assertions. The facts are then only what the passes add to them.
  std::vector<Term> assertions{};
  /// Set by a pass after which a quantifier can be taken for a mere atom.
  bool has_all_instances = false;
  /// Whether a `pop` will undo it.
  bool is_scoped = false;
};

enum class Stage : std::uint8_t {
  LastQuery,   // nothing is asked afterwards, and no core is wanted: what is added need only keep satisfiability
  Conjuncts,   // the new assertions, split but still as the user wrote them
  Simplified,  // they are simplified, and what a pass adds must be too
};

class Pass {
 public:
  Pass() = default;
  Pass(const Pass&) = delete;
  Pass& operator=(const Pass&) = delete;
  virtual ~Pass() = default;

  /// Logs a step for each fact that it adds. Returns how much it has found, for the statistics.
  virtual std::size_t run(Batch& batch) = 0;
};

struct PassInfo {
  Stage stage;
  std::int32_t Options::*option;  // 0 turns it off
  const char* counter;
  std::unique_ptr<Pass> (*make)(PassContext& context);
};

/// In the order in which they run.
std::span<const PassInfo> pass_table();

/// Simplifies facts and appends them to the batch. Returns how many that makes.
std::size_t add_simplified(PassContext& context, Batch& batch, std::vector<Fact> facts);

}  // namespace probant::passes
