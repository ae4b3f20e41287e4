// The circuit of each operator: ripple-carry adders, a shift-and-add multiplier, long division and a barrel shifter.
//
// They make their gates in exactly the order of the axiom `circuit` (proofs/FORMAT.md, section 11).
#pragma once

#include <vector>

#include "solver/theories/bitvectors/gates.hpp"

namespace probant::bitvectors {

/// The least significant comes first. A Boolean term has one.
using Bits = std::vector<Term>;

/// The bits of `term`, from those of the one or two words among its arguments. `condition` is that of an `ite`.
Bits build_circuit(TermTable& terms, Gates& gates, Term term, Term condition, Bits a, Bits b);

}  // namespace probant::bitvectors
