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
#include "solver/theories/quantifiers/host.hpp"
#include "solver/theories/theory.hpp"

namespace probant {

namespace quantifiers {
class Instantiation;
}

class TheorySet final : public Context, public sat::Extension, private quantifiers::Host {
 public:
  TheorySet(TermTable& term_table, LinearForms& linear_forms, ProofLog& log, sat::Solver& solver,
            const Options& settings, Budget& limits, TseitinEncoder& encoder, Preprocessor& preprocessor);
  ~TheorySet() override;

  /// Encodes all that is queued, and passes it to the theories.
  void drain();
  /// The activation literal of the innermost scope, which lemmas need since their simplification may rest on its
  /// assertions.
  void set_activation_literal(Lit activation) { activation_ = activation; }
  void push();
  void pop();
  /// While muted, the theories hear nothing from the core.
  void mute(bool muted) { muted_ = muted; }
  /// Before a search, with the simplified formulas that it assumes.
  void start_search(Terms assumed);
  /// Has a search with quantifiers give up at its first final check after the budget has counted this many steps.
  void pause_at(std::uint64_t steps) { pause_at_ = steps; }
  /// From now on a quantifier is a mere atom, since all instances that matter are among the assertions.
  void leave_quantifiers() { leaves_quantifiers_ = true; }
  [[nodiscard]] bool leaves_quantifiers() const { return leaves_quantifiers_; }
  [[nodiscard]] bool is_paused() const { return quantifiers_ && budget.steps() >= pause_at_; }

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
  void share(Term term) override { shared_.push_back(term); }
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
  static constexpr auto kTheoryCount = static_cast<std::size_t>(TheoryId::Count);

  struct Scope {
    std::size_t heard;
    std::size_t vars;
    EGraph::Node announced;
    std::size_t assertions;
  };

  Theory& theory(TheoryId id);
  std::unique_ptr<Theory> make_theory(TheoryId id);
  Euf& euf() { return static_cast<Euf&>(theory(TheoryId::Euf)); }
  [[nodiscard]] TheoryId owner(Sort sort) const;
  [[nodiscard]] bool has_work() const;
  void route(Term atom);
  void route_equality(Term atom, Lit lit);
  void expand_distinct(Term distinct);
  void announce(Term term);
  void hear_trail();
  Term value_in_model(EGraph::Node node);
  bool combine();
  sat::FinalCheck check_theories();

  // quantifier_host.cpp
  void start_quantifiers();
  sat::FinalCheck check_with_quantifiers();
  Term simplify(Term term) override { return preprocessor_.simplify(term); }
  Term shared_value(Term term) override { return theory(owner(terms.sort(term))).value(term); }
  bool propose_equality(Term left, Term right) override;

  TseitinEncoder& encoder_;
  Preprocessor& preprocessor_;
  std::array<std::unique_ptr<Theory>, kTheoryCount> theories_;
  std::vector<Theory*> active_;  // in the order of their ids
  EGraph* graph_ = nullptr;
  std::unique_ptr<Combination> combination_;
  Model candidate_{terms};  // scratch
  std::unique_ptr<quantifiers::Instantiation> quantifiers_;
  std::vector<Term> roots_;  // the assertions and assumptions of this search, if there are quantifiers
  bool leaves_quantifiers_ = false;
  std::uint64_t pause_at_ = UINT64_MAX;
  sat::Var frozen_ = 0;  // with quantifiers, relevancy needs the value of every variable

  std::vector<std::uint8_t> watchers_;  // for each variable, a bit for each theory
  std::size_t heard_ = 0;               // how much of the trail the theories have
  std::vector<std::size_t> level_starts_;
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
