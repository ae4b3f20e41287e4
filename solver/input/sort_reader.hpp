// Reads sorts, and expands those that `define-sort` made.
#pragma once

#include "solver/input/lexer.hpp"
#include "solver/input/symbols.hpp"
#include "solver/terms/term_table.hpp"

namespace probant::input {

/// Starts at the sort's first token and ends at its last.
Sort read_sort(Lexer& lexer, Symbols& symbols, TermTable& terms);

/// `sort` with each of `parameters` replaced by its value, all at once.
Sort substitute_sorts(TermTable& terms, Sort sort, Span<Sort> parameters, Span<Sort> values);

}  // namespace probant::input
