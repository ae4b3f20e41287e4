// Polynomials in the leaves that are not products, and their one spelling as terms.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "solver/base/algebra/univariate.hpp"
#include "solver/terms/linear_forms.hpp"

namespace probant::arithmetic {

/// A product of leaves, in order, with repeats. The empty one is 1.
using Factors = std::vector<Term>;
/// No coefficient is 0.
using Polynomial = std::map<Factors, Rational>;

/// Values of the leaves.
using Point = std::function<Rational(Term)>;

/// What is known of the sign of a polynomial.
enum class Relation : std::uint8_t { NotNegative, Positive, Zero, Unknown };

struct SignCondition {
  Polynomial polynomial;
  Relation relation;

  bool operator==(const SignCondition&) const = default;
};

inline constexpr std::size_t kMaxMonomials = 100;

/// Multiplies a term out, as the `polynomial` axiom does. None if the term or the result is large.
std::optional<Polynomial> multiply_out(const TermTable& terms, Term term, std::size_t max_monomials = kMaxMonomials);
void add_multiple(Polynomial& total, const Rational& factor, const Polynomial& part);
Polynomial operator*(const Polynomial& left, const Polynomial& right);
Polynomial operator-(Polynomial polynomial);
Polynomial operator+(Polynomial polynomial, const Rational& constant);
/// The positive multiple whose coefficients are coprime integers.
Polynomial primitive(Polynomial polynomial);
Rational value_at(const Polynomial& polynomial, const Point& point);
/// With `value` for the leaf. None if a power of that is large.
std::optional<Polynomial> substituted(const Polynomial& polynomial, Term leaf, const Polynomial& value, Watch watch);
std::set<Term> leaves_of(const Polynomial& polynomial);
/// The coefficient of each power of the leaf, from the lowest.
std::vector<Polynomial> coefficients_of(const Polynomial& polynomial, Term leaf);
Polynomial in_leaf(const algebra::Univariate& polynomial, Term leaf);
/// Whether all its leaves are `Int`.
bool is_integral(const TermTable& terms, const Factors& factors);
bool is_integral(const TermTable& terms, const Polynomial& polynomial);
/// None unless `divisor` divides `dividend`.
std::optional<Factors> quotient(const Factors& dividend, const Factors& divisor);

/// The product of all factors but the last, times the last. It is an `Int` if they all are.
Term make_monomial(TermTable& terms, const Factors& factors);
/// The polynomial with each product of factors as one leaf.
LinearForm linearise(TermTable& terms, const Polynomial& polynomial);

}  // namespace probant::arithmetic
