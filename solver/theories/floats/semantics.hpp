// What the operators of floating point mean. The number of a float is its rank, and that of a mode its `Mode`.
#pragma once

#include "solver/terms/bitvector.hpp"
#include "solver/terms/operators.hpp"
#include "solver/theories/floats/semantics_ieee.hpp"

namespace probant::floats {

inline bool is_float(const TermTable& terms, Term term) { return terms.kind(terms.sort(term)) == SortKind::Float; }
inline bool is_mode(const TermTable& terms, Term term) {
  return terms.kind(terms.sort(term)) == SortKind::RoundingMode;
}

inline Format format_of(const SortInfo& sort) { return {sort.declaration >> 16, sort.declaration & 0xFFFFU}; }
inline Format format_of(const TermTable& terms, Term term) { return format_of(terms.info(terms.sort(term))); }
inline Sort float_sort(TermTable& terms, Format format) {
  return terms.make_sort({SortKind::Float, "FloatingPoint", (format.exponent_bits << 16) | format.precision, {}});
}
inline Sort mode_sort(TermTable& terms) { return terms.make_sort({SortKind::RoundingMode, "RoundingMode", 0, {}}); }

inline mpz_class rank_of(const TermTable& terms, Term value) { return to_integer(terms.number(value)); }
inline Mode mode_of(const TermTable& terms, Term value) {
  return static_cast<Mode>(terms.number(value).small_numerator());
}
inline Term float_value(TermTable& terms, Sort sort, const mpz_class& rank) {
  return terms.make_number(from_integer(rank), sort);
}
inline Term mode_value(TermTable& terms, Mode mode) {
  return terms.make_number(static_cast<int>(mode), mode_sort(terms));
}

/// Of a finite float.
Rational rational_of(Format format, const mpz_class& rank);
/// The rank of the float that the number rounds to.
mpz_class round_rational(Format format, Mode mode, const Rational& number);

/// The arguments of one of this theory's operators, without its mode.
inline std::span<const Term> operands_of(const TermTable& terms, Term term) {
  return terms.args(term).subspan(is_mode(terms, terms.arg(term, 0)) ? 1 : 0);
}
/// The word `@fp-bits` of a float or a mode; a constant if that is a value.
Term bits_of(TermTable& terms, Term term);
/// Whether the standard leaves the operator's value open at some points.
bool may_be_open(Op op);
/// The value of `fp.to_ieee_bv` on NaN where a model gives none. It is the one default that is not that of its sort.
Term default_nan_bits(TermTable& terms, Term conversion);

Signature is_from_fields;
Signature is_bits;
Signature is_exact;
Signature is_rounded;
Signature is_comparison;
Signature is_conversion_to_float;
Signature is_conversion_to_word;
Signature is_conversion_to_real;

Evaluator evaluate_fields;
Evaluator evaluate_bits;
Evaluator evaluate_operation;
Evaluator evaluate_less_equal;
Evaluator evaluate_from_number;
Evaluator evaluate_to_word;
Evaluator evaluate_to_real;
Evaluator evaluate_to_ieee;

Printer print_to_float;
Printer print_to_word;
SortPrinter print_float_sort;

const ScalarSort& float_values();
const ScalarSort& mode_values();

}  // namespace probant::floats
