// Sorts and terms as SMT-LIB text.
#pragma once

#include <string>
#include <string_view>

#include "solver/terms/term_table.hpp"

namespace probant {

/// The name, between bars if it needs them.
std::string quote_symbol(std::string_view name);
/// Whether the table's scope has a function of this name.
bool is_declared(const TermTable& terms, std::string_view name);
/// The name of an operator or abstract value, after as many `@` as it takes for no declaration to hide it.
std::string theory_name(const TermTable& terms, std::string name);
std::string print_sort(const TermTable& terms, Sort sort);
/// Writes a shared subterm out each time, so it is for values and small terms.
std::string print_term(const TermTable& terms, Term term);
/// Whether the function, constructor or selector is written with `as`, since its name may not settle its sort.
bool needs_sort(const TermTable& terms, Term call);

}  // namespace probant
