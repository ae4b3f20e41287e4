// Runs the theories inside the SAT search: passes each its atoms, terms and literals, and combines their models.
//
// A theory is made when its first atom or term arrives, so a problem pays only for those that it uses. What a theory
// asks for is queued and done once it has returned.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "solver/engine/combination.hpp"
#include "solver/engine/preprocessor.hpp"
#include "solver/engine/tseitin.hpp"
#include "solver/theories/euf/euf.hpp"
#include "solver/theories/theory.hpp"

namespace probant {

/// Looks after the atoms that no theory has.
class QuantifierHook {
 public:
  /// Such an atom has been encoded.
  virtual void notify_quantifier() = 0;
  /// Stands in for `TheoryEngine::check_theories`, which it may call.
  virtual sat::FinalCheck final_check() = 0;
  /// The next decision, or none to leave it to the SAT core.
  [[nodiscard]] virtual Lit next_split() const = 0;
  /// As in `sat::Extension`; they are called only once there is a quantifier.
  virtual void propagate() = 0;
  virtual void open_level() = 0;
  virtual void backtrack(std::uint32_t level) = 0;

 protected:
  ~QuantifierHook() = default;
};

class TheoryEngine final : public Context, public sat::Extension {
 public:
  TheoryEngine(TermTable& term_table, LinearForms& linear_forms, ProofLog& log, sat::Solver& solver,
               const Options& settings, Budget& limits, TseitinEncoder& encoder, Preprocessor& preprocessor);

  /// Before the first formula.
  void attach(QuantifierHook& hook) { hook_ = &hook; }
  /// Encodes all that is queued, and passes it to the theories.
  void drain();
  /// The activation literal of the innermost scope, which lemmas need since their simplification may rest on its
  /// assertions.
  void set_activation_literal(Lit activation) { activation_ = activation; }
  void push();
  void pop();
  /// While muted, the theories hear nothing from the core.
  void mute(bool muted) { muted_ = muted; }
  /// From now on the hook hears of levels, and the core keeps every variable, since relevancy needs the value of each.
  void start_instantiation() { instantiates_ = true; }

  /// The final checks of all theories, and then their combination.
  sat::FinalCheck check_theories();
  /// Whether anything waits for `drain`.
  [[nodiscard]] bool has_work() const;
  [[nodiscard]] bool uses(TheoryId id) const { return theories_[static_cast<std::size_t>(id)] != nullptr; }
  [[nodiscard]] bool is_nonlinear() const {
    return uses(TheoryId::Arithmetic) && theories_[static_cast<std::size_t>(TheoryId::Arithmetic)]->is_nonlinear();
  }
  /// Makes the equality an atom of the congruence closure, to be tried as true.
  void add_interface_equality(Term atom);
  [[nodiscard]] std::uint64_t interface_equalities() const { return interface_equalities_; }

  /// After a satisfiable search, before it is cancelled.
  void build_model(Model& model);
  /// Why the last final check cannot vouch for its model, or empty.
  [[nodiscard]] const std::string& incompleteness() const { return incompleteness_; }
  void report(Statistics& statistics) const;

  // Context
  Lit literal(Term formula) override { return encoder_.literal(formula); }
  [[nodiscard]] Lit find_literal(Term formula) const override { return encoder_.find_literal(formula); }
  Lit new_atom(Term atom) override { return encoder_.bind(atom); }
  [[nodiscard]] Term term(Lit lit) const override { return encoder_.term(lit); }
  void watch(sat::Var var, TheoryId theory) override;
  EGraph& graph() override { return euf().graph(); }
  void share(Term term) override { shared_.push_back(term); }
  Term shared_value(Term term) override { return theory(owner_of(term)).value(term); }
  [[nodiscard]] bool is_stated(Term atom) const override { return encoder_.is_surveyed(atom); }
  [[nodiscard]] bool has_equals(Term shared) const override {
    return graph_->next(graph_->find(shared)) != graph_->find(shared);
  }
  void add_lemma(Terms clause, ClauseId id, sat::ClauseKind kind) override { encoder_.add_clause(clause, id, kind); }
  void assert_lemma(Term formula, ClauseId unit) override { lemmas_.push_back({formula, unit}); }
  void set_incomplete(std::string reason) override { incompleteness_ = std::move(reason); }

  // sat::Extension
  void propagate() override;
  sat::FinalCheck final_check() override;
  void explain(Lit implied, std::uint32_t token, sat::Lemma& lemma) override;
  void open_level() override;
  void backtrack(std::uint32_t level) override;
  Lit decide(Lit proposed) override;
  void restarted() override;
  /// Where equality is the only theory, restarts undo much merging and gain little.
  [[nodiscard]] bool favours_stable_search() const override { return graph_ != nullptr && active_.size() == 1; }
  /// In pure arithmetic they measure no faster.
  [[nodiscard]] std::size_t max_kept_lemma() const override {
    return graph_ != nullptr ? static_cast<std::size_t>(options.max_kept_lemma) : 0;
  }

 private:
  static_assert(kTheoryCount <= 8, "`watchers_` has a byte for each variable");

  /// What there was before a decision.
  struct Level {
    std::size_t heard;
    std::uint32_t theory_levels;
  };
  struct Scope {
    std::size_t heard;
    std::size_t vars;
    EGraph::Node announced;
  };

  Theory& theory(TheoryId id);
  std::unique_ptr<Theory> make_theory(TheoryId id);
  Euf& euf() { return static_cast<Euf&>(theory(TheoryId::Euf)); }
  [[nodiscard]] TheoryId owner_of(Term term) const { return owner(terms.kind(terms.sort(term))); }
  void route(Term atom);
  void route_equality(Term atom, Lit lit);
  void expand_distinct(Term distinct);
  void announce(Term term);
  void hear_trail();
  void open_theory_level();
  Term value_in_model(EGraph::Node node);
  bool combine();

  TseitinEncoder& encoder_;
  Preprocessor& preprocessor_;
  std::array<std::unique_ptr<Theory>, kTheoryCount> theories_;
  std::vector<Theory*> active_;  // in the order of their ids
  EGraph* graph_ = nullptr;
  std::unique_ptr<Combination> combination_;
  Model candidate_{terms};  // scratch
  QuantifierHook* hook_ = nullptr;
  bool instantiates_ = false;
  sat::Var frozen_ = 0;

  std::vector<std::uint8_t> watchers_;  // for each variable, a bit for each theory
  std::size_t heard_ = 0;               // how much of the trail the theories have
  std::vector<Level> levels_;
  std::uint32_t theory_levels_ = 0;
  bool is_idle_ = false;  // nothing has happened in the theories since their last level was opened
  std::vector<Scope> scopes_;
  bool muted_ = false;

  std::vector<Term> shared_;
  std::vector<Fact> lemmas_;
  EGraph::Node announced_ = 0;  // the nodes before it have been passed to their theories
  Lit activation_;
  std::string incompleteness_;
  std::uint64_t final_checks_ = 0;
  std::uint64_t interface_equalities_ = 0;
};

}  // namespace probant
