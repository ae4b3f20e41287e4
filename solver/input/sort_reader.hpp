// Reads sorts, and expands those that `define-sort` made.
#pragma once

#include "solver/input/lexer.hpp"
#include "solver/input/symbols.hpp"
#include "solver/terms/sorts.hpp"

namespace probant::input {

/// Starts at the sort's first token and ends at its last.
Sort read_sort(Lexer& lexer, Symbols& symbols, TermTable& terms);
/// From `par` through its list of parameters, which it binds.
void read_sort_parameters(Lexer& lexer, Symbols& symbols, TermTable& terms);

}  // namespace probant::input
