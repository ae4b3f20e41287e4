// All that is known of a script while it is checked. The theories work with this.
#pragma once

#include "checker/kernel/clauses.hpp"
#include "checker/kernel/model.hpp"
#include "checker/kernel/schemas.hpp"
#include "checker/kernel/script.hpp"

namespace probant::check {

struct Context {
  Context(Source& input, Verdicts& out) : verdicts(out), script(input, parser, out) {}

  /// Offers a clause of an axiom, whose terms may be new.
  void offer(TermSpan clause) {
    facts.reserve(terms.size());
    facts.offer(clause);
  }
  void offer(std::initializer_list<Term> clause) { offer(TermSpan(clause.begin(), clause.size())); }

  /// For the axioms about a term `t`, whose arguments are `a`, `b` and `c`, and about any second parameter `x`.
  Schemas about(Term t, Term x = kNone) {
    Schemas schemas{build, "txabc", {t, x}};
    schemas.values.insert(schemas.values.end(), terms.args(t).begin(), terms.args(t).end());
    return schemas;
  }

  /// Whether the literal, which may be new, is a fact.
  bool holds(Term literal) {
    facts.reserve(terms.size());
    return facts.is_true(literal);
  }

  Verdicts& verdicts;
  Terms terms;
  Symbols symbols;
  Builder build{terms, symbols, theories};
  Parser parser{build};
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

/// The parameters of a step that takes just so many.
template <std::size_t count>
std::array<Term, count> exactly(TermSpan parameters) {
  require(parameters.size() == count, "wrong number of parameters");
  std::array<Term, count> result{};
  std::ranges::copy(parameters, result.begin());
  return result;
}
inline Term only(TermSpan parameters) { return exactly<1>(parameters)[0]; }

}  // namespace probant::check
