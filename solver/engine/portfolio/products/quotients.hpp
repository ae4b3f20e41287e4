// Turns divisions into products, for the searches for a model.
#pragma once

#include <map>
#include <vector>

#include "solver/terms/term_table.hpp"

namespace probant::products {

inline bool is_division(Op op) { return op == Op::Divide || op == Op::IntDivide || op == Op::Modulo; }

/// A constant that no model shows, if it is made after the search's first symbol.
inline Term fresh_constant(TermTable& terms, Sort sort) { return terms.call(terms.declare("@part", {}, sort), {}); }

/// Each quotient becomes a new constant, whose definition is appended to the formulas. A division by the number 0 is
/// left for the case that the divisor is 0. Quotients by numbers stay, but with `all` only those of reals.
std::vector<Term> without_quotients(TermTable& terms, Terms formulas, bool all);

}  // namespace probant::products
