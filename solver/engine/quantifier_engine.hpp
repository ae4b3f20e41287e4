// Runs the instantiation of quantifiers around the theories' final checks. Nothing is made until a quantifier is
// encoded.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "solver/engine/theory_engine.hpp"
#include "solver/terms/binders.hpp"
#include "solver/theories/quantifiers/host.hpp"

namespace probant {

namespace quantifiers {
class Instantiation;
}

class QuantifierEngine final : private QuantifierHook, private quantifiers::Host {
 public:
  QuantifierEngine(TheoryEngine& theories, const Preprocessor& preprocessor, Rewriter& rewriter);
  ~QuantifierEngine() override;

  /// Before a search, with the simplified formulas that it assumes, and the number of literals that it does.
  void start_search(Terms assumed, std::size_t assumed_literals);
  void end_search() { assumed_levels_ = SIZE_MAX; }
  /// In a search, between its turns: adds lemmas that another search has found to matter.
  void add_instances(Span<Instance> instances);
  /// Has the search give up at its first final check after the budget has counted this many steps.
  void pause_at(std::uint64_t steps) { pause_at_ = steps; }
  [[nodiscard]] bool is_paused() const override { return instantiation_ && theories_.budget.steps() >= pause_at_; }
  /// From now on a quantifier is a mere atom, since all instances that matter are among the assertions.
  void turn_off() { is_off_ = true; }
  [[nodiscard]] bool is_off() const { return is_off_; }

  /// Before `push`, when all assertions are encoded. It starts the budget anew.
  void prepare_scope();
  void push();
  void pop();
  /// To the last round of instantiation. Without one, all is.
  [[nodiscard]] bool is_relevant(Term term) const;
  void report(Statistics& statistics) const;

 private:
  // QuantifierHook
  void notify_quantifier() override;
  sat::FinalCheck final_check() override;
  void propagate() override;
  [[nodiscard]] Lit next_split() const override;
  void open_level() override;
  void backtrack(std::uint32_t level) override;

  // quantifiers::Host
  [[nodiscard]] Terms assertions() const override { return preprocessor_.encoded(); }
  [[nodiscard]] Terms assumptions() const override { return assumed_; }
  Term simplify(Term term) override { return rewriter_.rewrite(term).result; }
  Term shared_value(Term term) override { return theories_.shared_value(term); }
  bool propose_equality(Term left, Term right) override;

  TheoryEngine& theories_;
  const Preprocessor& preprocessor_;
  Rewriter& rewriter_;
  std::unique_ptr<quantifiers::Instantiation> instantiation_;
  std::vector<Term> assumed_;
  std::size_t assumed_levels_ = SIZE_MAX;  // in a search
  std::uint32_t settled_rounds_ = 0;       // how many there had been when the search last made its first decision
  std::size_t prepared_assertions_ = 0;
  std::size_t scopes_ = 0;
  Lit split_;                  // found at the last fixed point
  bool is_justified_ = false;  // and a round has added nothing since
  std::uint64_t pause_at_ = UINT64_MAX;
  bool is_off_ = false;
};

}  // namespace probant
