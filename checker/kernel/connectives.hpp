// The defining clauses of the connectives (section 5 of proofs/FORMAT.md). Each is a row of a truth table.
#pragma once

#include "checker/kernel/clauses.hpp"
#include "checker/kernel/terms.hpp"

namespace probant::check {

/// Offers the defining clauses of a connective; for an `or` and an `index` from 1, only that of one argument.
inline void offer_definition(const Terms& terms, Facts& facts, Term term, u32 index) {
  const Term t = positive(term);
  const Op op = terms[t].op;
  const TermSpan args = terms.args(t);
  require(index == 0 || (op == Op::Or && index <= args.size()), "a hint has an index that names no disjunct");
  if (op == Op::Or) {
    for (const Term a : index == 0 ? args : args.subspan(index - 1, 1)) facts.offer({t, negate(a)});
    if (index == 0) facts.offer(args, negate(t));
    return;
  }
  require((op == Op::Equal || op == Op::Ite) && terms.sort(args[1]) == kBool, "a hint is not a connective");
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

}  // namespace probant::check
