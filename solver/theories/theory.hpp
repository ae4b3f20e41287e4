// The interface between the engine and a theory.
//
// Theories meet only through the SAT core: an equality that two of them must agree on is an atom like any other. So a
// theory's lemmas need only its own proof rules.
#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "solver/base/statistics.hpp"
#include "solver/sat/solver.hpp"
#include "solver/terms/linear_forms.hpp"
#include "solver/terms/model.hpp"
#include "solver/terms/proof_log.hpp"

namespace probant {

using sat::Lit;

class CompositeTheory;
class EGraph;

/// What the engine does for a theory. No call here calls back into a theory: such work waits until the theory returns.
class Context {
 public:
  static constexpr std::uint32_t kTokenBits = 27;

  Context(TermTable& term_table, LinearForms& linear_forms, ProofLog& log, sat::Solver& solver, const Options& settings,
          Budget& limits)
      : terms(term_table), forms(linear_forms), proof(log), sat(solver), options(settings), budget(limits) {}
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;
  virtual ~Context() = default;

  /// The literal of a Boolean term, exactly as it stands. A new one gets its clauses, or goes to its theory, later.
  virtual Lit literal(Term formula) = 0;
  /// The literal if the term has one, else none.
  [[nodiscard]] virtual Lit find_literal(Term formula) const = 0;
  /// Gives a literal to an atom that has none, and that the caller looks after itself: it is passed to no theory.
  virtual Lit new_atom(Term atom) = 0;
  /// The term that the literal stands for.
  [[nodiscard]] virtual Term term(Lit lit) const = 0;
  /// Has `theory` told of the variable's values from now on, and freezes it.
  virtual void watch(sat::Var var, TheoryId theory) = 0;
  /// The congruence closure, which is made at the first call.
  virtual EGraph& graph() = 0;
  /// Puts a term that is not Boolean into the congruence closure, and passes it and its subterms to their theories.
  virtual void share(Term term) = 0;
  /// In a final check: the value of a shared term whose theory has had its own final check.
  virtual Term shared_value(Term term) = 0;
  /// Whether the congruence closure has this shared term equal to some other.
  [[nodiscard]] virtual bool has_equals(Term shared) const = 0;
  /// Whether an assertion, an assumption or an instance has the atom.
  [[nodiscard]] virtual bool is_stated(Term atom) const = 0;
  /// Adds a clause of Boolean terms, exactly as they stand. Takes over `id`.
  virtual void add_lemma(Terms clause, ClauseId id, sat::ClauseKind kind = sat::ClauseKind::Permanent) = 0;
  /// Simplifies a formula and adds its clauses, later. Takes over `unit`, the clause that holds the formula alone.
  virtual void assert_lemma(Term formula, ClauseId unit) = 0;
  /// The assignment may be no model. The answer is then `sat` only if the assertions evaluate to true.
  virtual void set_incomplete(std::string reason) = 0;

  /// Makes the unassigned `lit` true. `token`, of `kTokenBits` bits, comes back in `Theory::explain`.
  void imply(Lit lit, TheoryId theory, std::uint32_t token) {
    sat.imply(lit, (static_cast<std::uint32_t>(theory) << kTokenBits) | token);
  }

  TermTable& terms;
  LinearForms& forms;
  ProofLog& proof;
  sat::Solver& sat;
  const Options& options;
  Budget& budget;
};

/// Atoms and terms may arrive at any decision level. They stay when it is undone, until their scope is popped.
class Theory {
 public:
  Theory() = default;
  Theory(const Theory&) = delete;
  Theory& operator=(const Theory&) = delete;
  virtual ~Theory() = default;

  /// Takes an atom, without sign, and its positive literal, which is unassigned or not yet passed to `assign`.
  virtual void add_atom(Term atom, Lit lit) = 0;
  /// Takes a term of its sorts or operators that the congruence closure holds, once. `value` may be asked for it.
  virtual void add_shared(Term term) = 0;

  /// A watched variable has a value, also where this theory implied it. Literals come in the order of the trail.
  virtual void assign(Lit lit) = 0;
  /// Follows a run of `assign` calls or new atoms. Implies literals, or sets one conflict and returns.
  virtual void propagate() = 0;
  /// As `sat::Extension::explain`.
  virtual void explain(Lit implied, std::uint32_t token, sat::Lemma& lemma) = 0;
  /// All atoms have values. `Continue` needs a conflict, an implication, a new atom, or a clause that is not satisfied.
  virtual sat::FinalCheck final_check() = 0;
  /// The polarity in which to decide a watched variable.
  virtual Lit choose_phase(Lit proposed) { return proposed; }
  /// An unassigned literal to decide before all others, or none. Only the theory of strings is asked.
  [[nodiscard]] virtual Lit first_decision() const { return {}; }
  /// As `sat::Extension::restarted`.
  virtual void restarted() {}

  /// Levels form one stack: first one for each scope, then one for each decision.
  virtual void open_level() = 0;
  virtual void close_levels(std::uint32_t count) = 0;
  /// Follows `open_level` when a scope opens.
  virtual void push() = 0;
  /// Follows `close_levels` when a scope ends: forgets its atoms and terms. The SAT core has dropped their variables.
  virtual void pop() = 0;

  /// After a consistent final check: the value of a shared term of its sorts, the same that `add_to_model` will use.
  virtual Term value(Term shared) = 0;
  /// After a consistent final check: gives values to the declared constants of its sorts.
  virtual void add_to_model(Model& model) = 0;

  virtual void report(Statistics& statistics) const = 0;

  /// Whether it has met a product of variables.
  [[nodiscard]] virtual bool is_nonlinear() const { return false; }
  /// Itself, if it builds its values from those of other sorts.
  virtual CompositeTheory* as_composite() { return nullptr; }
};

#define PROBANT_DECLARE_SOLVER(id, folder)               \
  namespace folder {                                     \
  std::unique_ptr<Theory> make_solver(Context& context); \
  }
PROBANT_THEORIES(PROBANT_DECLARE_SOLVER)
#undef PROBANT_DECLARE_SOLVER

}  // namespace probant
