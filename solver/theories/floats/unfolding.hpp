// The formulas of the axiom `unfold` (proofs/FORMAT.md, section 14).
#pragma once

#include "solver/terms/term_table.hpp"

namespace probant::floats {

/// For a float or a mode, an atom about such terms, or a conversion from a float. The term has no sign.
Term unfolding(TermTable& terms, Term term);

}  // namespace probant::floats
