// The constants of the theory of strings.
#pragma once

#include "solver/input/lexer.hpp"
#include "solver/terms/term_table.hpp"

namespace probant::input {

/// The current token, with its escapes.
std::u32string string_codes(const Lexer& lexer);
Term read_string(TermTable& terms, const Lexer& lexer);
/// The rest of `(_ char #x41)`, from the `char`.
Term read_character(TermTable& terms, Lexer& lexer);

}  // namespace probant::input
