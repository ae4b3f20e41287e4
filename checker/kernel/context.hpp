// All that is known of a script while it is checked. The theories work with this.
#pragma once

#include "checker/kernel/check.hpp"
#include "checker/kernel/clauses.hpp"
#include "checker/kernel/model.hpp"
#include "checker/kernel/script.hpp"

namespace probant::check {

struct Context {
  Context(Source& input, Verdicts& out) : verdicts(out), script(input, *this) {}

  /// Offers a clause of an axiom, whose terms may be new.
  void offer(TermSpan clause) {
    facts.reserve(terms.size());
    facts.offer(clause);
  }
  void offer(std::initializer_list<Term> clause) { offer(TermSpan(clause.begin(), clause.size())); }

  /// Whether the literal, which may be new, is a fact.
  bool holds(Term literal) {
    facts.reserve(terms.size());
    return facts.is_true(literal);
  }

  Verdicts& verdicts;
  Terms terms;
  Builder build{terms, theories};
  Symbols symbols;
  Parser parser{build, symbols};
  Theories theories{*this};
  Script script;

  // Of the current step.
  Facts facts;
  std::vector<Number> multipliers;

  /// Of the last query. If replies are to be confirmed, the terms of its steps are in the table.
  struct VerifiedModel {
    ModelSteps steps;
    std::vector<Term> formulas;  // that it makes true
    std::size_t assertions;      // how many were active
  };
  std::optional<VerifiedModel> verified_model;
};

inline void require_count(TermSpan parameters, std::size_t count) {
  require(parameters.size() == count, "wrong number of parameters");
}

}  // namespace probant::check
