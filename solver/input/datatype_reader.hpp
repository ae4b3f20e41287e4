// Datatypes in scripts: their declarations, the sort rules of constructors, selectors and testers, and the patterns
// of `match`.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "solver/input/lexer.hpp"
#include "solver/input/symbols.hpp"
#include "solver/terms/term_table.hpp"

namespace probant::input {

/// From the name of `declare-datatypes`, or if not `several` of `declare-datatype`, through the command's `)`.
void read_datatypes(Lexer& lexer, Symbols& symbols, TermTable& terms, bool several);

/// The declaration of the datatype that a constructor or selector belongs to.
std::uint32_t datatype_of(const TermTable& terms, Symbol member);

// These throw faults as a `SyntaxError` without a place.
// Where several datatypes have the name, the arguments settle which is meant, or the `sort` that `as` gives.

Term apply_constructor(TermTable& terms, const Symbols& symbols, Name name, std::span<Term> args,
                       std::optional<Sort> sort);
Term apply_selector(TermTable& terms, const Symbols& symbols, Name name, Terms args);
/// Of the field that the selector `name` gives.
Term apply_update(TermTable& terms, const Symbols& symbols, Name name, std::span<Term> args);
Term apply_tester(TermTable& terms, const Symbols& symbols, Name name, Terms args);

/// Reads a pattern from its first token to its last, and binds its variables. Returns the condition that `subject`
/// fits it.
Term read_pattern(Lexer& lexer, Symbols& symbols, TermTable& terms, Term subject);
/// The meaning of `match`. `cases` has the condition and the result of each in turn.
Term join_cases(TermTable& terms, Term subject, Terms cases);

}  // namespace probant::input
