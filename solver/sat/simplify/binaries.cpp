// Pairs of binary clauses over the same variables, which substitution leaves behind: a repeat goes, and `a b` with
// `a -b` gives the unit `a`. This is a small part of subsumption, but needs only one pass over the watches, and the
// units are constant gates that would otherwise hide all the gates above them.
#include "solver/sat/simplify/techniques.hpp"

namespace probant::sat {

std::uint64_t tidy_binaries(Formula& formula) {
  const std::uint32_t units = formula.assignment.size();
  std::uint64_t repeats = 0;
  std::vector<ClauseRef> with(2 * std::size_t{formula.var_count()}, kNoRef);  // by the other literal
  for (std::uint32_t code = 0; code < with.size(); ++code) {
    const Lit lit = Lit::from_code(code);
    formula.ticks += 1 + formula.watches(lit).size() / 8;
    for (const Watch watch : formula.watches(lit)) {
      if (!watch.binary() || !formula.open(lit.var())) continue;
      const ClauseRef same = with[watch.blocker.code()];
      const ClauseRef clashing = with[(~watch.blocker).code()];
      Clause& clause = formula.clauses[watch.ref()];
      if (clause.garbage) continue;
      if (same != kNoRef) {
        formula.inherit(formula.clauses[same], clause);
        formula.remove(clause);
        ++repeats;
      } else if (clashing != kNoRef) {
        formula.add_unit(lit, formula.prover.resolve({lit}, {formula.clauses[clashing].id, clause.id}));
      } else {
        with[watch.blocker.code()] = watch.ref();
      }
    }
    for (const Watch watch : formula.watches(lit)) with[watch.blocker.code()] = kNoRef;
  }
  if (repeats != 0) formula.collect();
  formula.propagate_units();
  return formula.assignment.size() - units;
}

}  // namespace probant::sat
