// Breaks the symmetry of interchangeable constants, after Déharbe, Fontaine, Merz and Woltzenlogel Paleo.
//
// A problem over a finite domain says `t = c1 or ... or t = cn` for many terms t. If permuting the constants leaves the
// assertions unchanged, the first such term may as well be c1, the second c1 or c2, and so on. The clauses that say so
// keep satisfiability only, so they suit a query after which nothing else is asked.
#pragma once

#include <vector>

#include "solver/engine/tseitin.hpp"

namespace probant {

/// Logs the steps of proofs/FORMAT.md, section 7. `assertions` are all the active ones, and there are no assumptions.
/// The terms to restrict may also come from their `consequences`.
std::vector<Fact> break_symmetry(TermTable& terms, ProofLog& proof, Terms assertions, Span<Fact> consequences);

}  // namespace probant
