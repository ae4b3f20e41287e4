// Decides a stack of assertions, and writes the certificate's segments for it.
//
// The term table's watch may throw out of `push` and `check`. The segment then lacks its last step, but no step is half
// written, and the engine is of no more use.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "proofs/writer.hpp"
#include "solver/base/budget.hpp"
#include "solver/base/options.hpp"
#include "solver/base/statistics.hpp"
#include "solver/engine/search.hpp"
#include "solver/sat/strategy.hpp"
#include "solver/terms/model.hpp"
#include "solver/terms/term_table.hpp"

namespace probant {

enum class CoreKind : std::uint8_t { Any, Minimal, Smallest };

struct Query {
  std::vector<Term> assumptions;
  CoreKind core = CoreKind::Any;
  /// Nothing is asserted, pushed or asked afterwards, which allows more simplification and a shorter certificate.
  bool last = false;
  /// If set, it runs the query's first search, unless that has quantifiers.
  sat::Strategy* strategy = nullptr;
  /// Runs each search that has quantifiers, so it is needed only with those.
  Scheduler* scheduler = nullptr;
  /// It is asked for another engine, with which it shares the certificate, so no conclusion is written.
  bool is_aside = false;
};

/// Ascending positions. Of several equal terms, the first is given; an assumption goes before an assertion.
struct Core {
  std::vector<std::uint32_t> assertions;  // among the active named assertions; only tracked ones are listed
  std::vector<std::uint32_t> assumptions;
  bool minimal = false;  // certified to be so
};

/// The negations of some assumptions.
struct Lemma {
  std::vector<Term> clause;
  proof::ClauseId id = proof::kNoClause;
};

/// Only a tracked assertion, which is a named one, can be left out of a core.
enum class Naming : std::uint8_t { Unnamed, Named, Tracked };

class Engine {
 public:
  /// `writer` is null when nothing is logged. Steps are written only within `push` and `check`.
  Engine(TermTable& terms, const Options& options, Budget& budget, proof::Writer* writer);
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;
  ~Engine();

  void assert_formula(Term formula, Naming naming = Naming::Unnamed);
  /// Opens one scope, in the term table too, and writes the segment of a `push`.
  void push();
  /// Ends the innermost scope, in the term table too.
  void pop();
  /// Empties the innermost scope and leaves it open: what a `pop` of some of one `push`'s levels does.
  void clear_scope();

  /// Writes the query's segment, with its conclusion. The caller starts the budget and flushes the writer.
  sat::Result check(const Query& query);
  /// Whether a limit has ended the search for a smaller core half way. Then only `core` and `report` may be called.
  [[nodiscard]] bool is_spent() const;
  /// After `Sat`, until the next change.
  Model& model();
  /// After `Unsat`.
  [[nodiscard]] const Core& core() const;
  /// In its place, for a query that is an aside.
  [[nodiscard]] const Lemma& lemma() const;
  /// After `Unknown`.
  [[nodiscard]] const std::string& reason_unknown() const;
  /// After `Unknown`, with `Options::patterns_only`: null, or `model` is a candidate that no instance has refuted, and
  /// these subformulas justify it.
  [[nodiscard]] const std::vector<Term>* candidate_justification() const;

  void report(Statistics& statistics) const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace probant
