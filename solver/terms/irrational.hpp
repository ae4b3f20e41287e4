// Irrational values of a model (proofs/FORMAT.md, section 8).
//
// Such a value is an `Algebraic`, which spells its number field and its element. All those of one model spell the same
// field in the same way, and a rational is always a `Number`. So equal values are one term.
#pragma once

#include <functional>
#include <string>

#include "solver/base/algebra/number_field.hpp"
#include "solver/terms/operators.hpp"

namespace probant {

inline bool is_irrational(const TermTable& terms, Term value) { return terms.op(value) == Op::Algebraic; }

/// The values of a model. It throws `NotEvaluable` for one that is too long for the checker, as the next one does.
std::vector<Term> make_values(TermTable& terms, const algebra::NumberField& field,
                              Span<algebra::NumberField::Element> elements);
/// An arithmetic operator on values, of which some are irrational.
Evaluator evaluate_on_irrationals;
/// The result at an irrational value of a monotone function whose steps are at rationals.
Term evaluate_nearby(const TermTable& terms, Term value, const std::function<Term(const Rational&)>& monotone);

/// As z3 prints it: `(root-obj (+ (^ x 2) (- 2)) 2)` is the second real root of x² − 2.
std::string print_irrational(const TermTable& terms, Term value);
/// Its first ten digits that count, and dots.
std::string decimal_of(const TermTable& terms, Term value);
algebra::Univariate minimal_polynomial(const TermTable& terms, Term value);

}  // namespace probant
