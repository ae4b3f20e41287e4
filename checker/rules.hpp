// What the rules of all theories work with, and the rules of the connectives.
#pragma once

#include "checker/builder.hpp"
#include "checker/clauses.hpp"

namespace probant::check {

struct Context {
  Terms& terms;
  Builder& build;
  Facts& facts;

  /// Offers a clause of an axiom, whose terms may be new.
  void offer(TermSpan clause) const {
    facts.reserve(terms.size());
    facts.offer(clause);
  }
  void offer(std::initializer_list<Term> clause) const { offer(TermSpan(clause.begin(), clause.size())); }
};

/// Offers the defining clauses of a connective; for an `or` and an `index` from 1, only that of one argument.
void offer_definition(const Context& context, Term term, u32 index);

// The axioms. Each checks its parameters and offers its clauses.
void offer_distinct(const Context& context, TermSpan parameters);      // equality.cpp
void offer_antisymmetry(const Context& context, TermSpan parameters);  // arithmetic.cpp, as are the rest
void offer_quotient(const Context& context, TermSpan parameters);
void offer_floor(const Context& context, TermSpan parameters);
void offer_product_sign(const Context& context, TermSpan parameters);

inline void require_count(TermSpan parameters, std::size_t count) {
  require(parameters.size() == count, "wrong number of parameters");
}

}  // namespace probant::check
