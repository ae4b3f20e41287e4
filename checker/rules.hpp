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
inline void offer_definition(const Context& context, Term term, u32 index) {
  Facts& facts = context.facts;
  const Term t = positive(term);
  const Op op = context.terms[t].op;
  const TermSpan args = context.terms.args(t);
  require(index == 0 || (op == Op::Or && index <= args.size()), "a hint has an index that names no disjunct");
  if (op == Op::Or) {
    for (const Term a : index == 0 ? args : args.subspan(index - 1, 1)) facts.offer({t, negate(a)});
    if (index == 0) facts.offer(args, negate(t));
    return;
  }
  require((op == Op::Equal || op == Op::Ite) && context.terms.sort(args[1]) == kBool, "a hint is not a connective");
  const Term a = args[args.size() - 2];
  const Term b = args.back();
  if (op == Op::Equal) {
    facts.offer({negate(t), negate(a), b});
    facts.offer({negate(t), a, negate(b)});
    facts.offer({t, a, b});
  } else {
    const Term c = args[0];
    facts.offer({negate(t), negate(c), a});
    facts.offer({negate(t), c, b});
    facts.offer({t, negate(c), negate(a)});
    facts.offer({t, c, negate(b)});
    facts.offer({negate(t), a, b});
  }
  facts.offer({t, negate(a), negate(b)});
}

/// Each axiom is a function `offer_...` that checks its parameters and offers its clauses.
inline void require_count(TermSpan parameters, std::size_t count) {
  require(parameters.size() == count, "wrong number of parameters");
}

}  // namespace probant::check
