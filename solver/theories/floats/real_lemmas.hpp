// The formulas of the axioms `float-order` and `float-error` (proofs/FORMAT.md, section 14).
#pragma once

#include "solver/terms/term_table.hpp"

namespace probant::floats {

inline Term real_of(TermTable& terms, Term x) { return terms.make(Op::FpToReal, Sort::Real, {x}); }

/// Whether the operator rounds a result that arithmetic can name, and so may be a parameter of these axioms.
bool has_exact_result(Op op);
/// Whether the term converts a float to a format that has all of its own. It then counts as having no mode.
bool widens(const TermTable& terms, Term term);

/// Each side is such an operator, or `real_of` a float. Their formats agree, and their modes if both have one.
Term order_lemma(TermTable& terms, Term left, Term right);

/// `Exact` says where the operator loses nothing, or for `fp.roundToIntegral` that it gives an integer.
enum class Error : std::uint8_t { Absolute, Exact, Relative };
/// `limit` is a positive finite value. An operator without a mode has the same formula for each kind.
Term error_lemma(TermTable& terms, Term term, Term limit, Error kind);

}  // namespace probant::floats
