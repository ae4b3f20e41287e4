// Turns premises into clauses, each with its `farkas` step.
//
// An inequality's literal is a fact that the rule can add up. An equality's is not: it stands in the clause with the
// multiplier 0, and a hint derives from it the side that is needed. That hint's clause is logged once, when first used.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/theories/arithmetic/constraints.hpp"
#include "solver/theories/theory.hpp"

namespace probant::arithmetic {

/// Why a literal makes two terms equal: it is their `=`, or `left` is an `ite` and the literal selects `right`.
struct Equation {
  Term left;
  Term right;
  bool rises = true;      // `left` − `right` rises with the atom's variable
  bool selected = false;  // by the condition of an `ite`

  /// The comparison that gives the variable this bound.
  [[nodiscard]] Term side(TermTable& terms, bool upper) const {
    return upper == rises ? terms.less_equal(left, right) : terms.less_equal(right, left);
  }
};

class Lemmas {
 public:
  /// A literal of a clause that is no bound's, and the multiplier of its negation.
  struct Goal {
    Term literal;
    Rational multiplier;
  };

  Lemmas(Context& context, const Constraints& constraints) : context_(context), constraints_(constraints) {}

  void add_equation(AtomId atom, const Equation& equation);
  [[nodiscard]] const Equation& equation(AtomId atom) const { return equalities_[atom].equation; }

  /// Fills the empty `lemma` with the negated literals of premises that contradict each other.
  void refute(Span<Premise> premises, sat::Lemma& lemma);
  /// Logs the clause of the goals and the premises' negated literals. If `step` is given, it is a clause that then
  /// yields the fact `derived`, which counts with its multiplier.
  ClauseId prove(Span<Goal> goals, Span<Premise> premises, ClauseId step = kNoClause, const Goal& derived = {});

  void push() { scopes_.push_back(logged_.size()); }
  void pop(std::uint32_t atoms);

 private:
  struct Side {
    ClauseId clause = kNoClause;  // the atom's literal implies `fact`
    proof::Literal fact = 0;
  };

  struct Equality {
    Equation equation;
    std::array<Side, 2> sides;
  };

  const Side& side(BoundId bound);
  void add_literal(proof::Literal literal, const Rational& multiplier);
  void add_derived(ClauseId clause, proof::Literal fact, const Rational& multiplier);

  Context& context_;
  const Constraints& constraints_;
  std::vector<Equality> equalities_;  // by atom
  std::vector<BoundId> logged_;       // sides whose clause goes with the current scope
  std::vector<std::size_t> scopes_;

  // The step being built.
  std::vector<proof::Literal> clause_;
  std::vector<proof::Hint> hints_;
  std::vector<proof::Literal> facts_;
  std::vector<Rational> multipliers_;
  std::vector<proof::Fraction> fractions_;
  std::vector<std::uint32_t> fact_numbers_;  // by literal; valid only if `facts_` agrees
};

}  // namespace probant::arithmetic
