// Turns formulas into a theory of flat clauses.
#pragma once

#include "solver/base/watch.hpp"
#include "solver/finite/theory.hpp"
#include "solver/terms/term_table.hpp"

namespace probant::finite {

/// Whether the sort is Bool, a declared sort or an enumeration.
bool is_searchable(const TermTable& terms, Sort sort);
/// The first subterm that has another sort, or an operator of some theory; none if the formulas can be clausified.
Term find_unsupported(const TermTable& terms, Terms formulas);

/// The models of the result, cut down to its visible functions, are exactly those of the closed `formulas`. Visible are
/// `symbols` and then all others that occur. Throws `Unsupported`.
Theory clausify(TermTable& terms, Terms formulas, Span<Symbol> symbols = {}, Watch watch = {});

}  // namespace probant::finite
