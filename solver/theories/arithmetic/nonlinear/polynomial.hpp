// Polynomials in the leaves that are not products, and their one spelling as terms.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "solver/terms/linear_forms.hpp"

namespace probant::arithmetic {

/// A product of leaves, in order, with repeats. The empty one is 1.
using Factors = std::vector<Term>;
/// No coefficient is 0.
using Polynomial = std::map<Factors, Rational>;

/// Multiplies a term out, as the `polynomial` axiom does. None if the term or the result is large.
std::optional<Polynomial> multiply_out(const TermTable& terms, Term term);
void add_multiple(Polynomial& total, const Rational& factor, const Polynomial& part);
Polynomial operator*(const Polynomial& left, const Polynomial& right);

/// The product of all factors but the last, times the last. It is an `Int` if they all are.
Term make_monomial(TermTable& terms, const Factors& factors);
/// The polynomial with each product of factors as one leaf.
LinearForm linearise(TermTable& terms, const Polynomial& polynomial);

}  // namespace probant::arithmetic
