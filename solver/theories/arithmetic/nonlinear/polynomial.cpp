#include "solver/theories/arithmetic/nonlinear/polynomial.hpp"

#include <algorithm>

#include "solver/terms/walk.hpp"

namespace probant::arithmetic {

namespace {

constexpr std::size_t kSubtermsPerMonomial = 4;
constexpr std::size_t kMaxDegree = 64;

void add_monomial(Polynomial& total, const Factors& factors, const Rational& coefficient) {
  const auto place = total.try_emplace(factors).first;
  place->second += coefficient;
  if (place->second.is_zero()) total.erase(place);
}

bool is_large(const Polynomial& polynomial, std::size_t max_monomials) {
  return polynomial.size() > max_monomials || std::any_of(polynomial.begin(), polynomial.end(), [](const auto& part) {
           return part.first.size() > kMaxDegree;
         });
}

std::span<const Term> operands(const TermTable& terms, Term term) {
  const std::span<const Term> args = terms.args(term);
  switch (terms.op(term)) {
    case Op::Add:
    case Op::Subtract:
    case Op::Multiply:
    case Op::ToReal: return args;
    case Op::Divide: return args.first(terms.is_number(args[1]) && !terms.number(args[1]).is_zero() ? 1 : 0);
    default: return {};
  }
}

/// From the polynomials of its operands. It may stop early with a large result.
Polynomial expand(const TermTable& terms, Term term, const std::map<Term, Polynomial>& known,
                  std::size_t max_monomials) {
  const std::span<const Term> parts = operands(terms, term);
  const Op op = terms.op(term);
  Polynomial result;
  if (op == Op::Number) {
    add_monomial(result, {}, terms.number(term));
  } else if (parts.empty()) {
    add_monomial(result, {term}, 1);
  } else if (op == Op::Divide) {
    add_multiple(result, terms.number(terms.arg(term, 1)).inverse(), known.at(parts[0]));
  } else {
    for (std::size_t position = 0; position < parts.size() && !is_large(result, max_monomials); ++position) {
      if (op == Op::Multiply && position > 0) {
        terms.note_work(result.size() * known.at(parts[position]).size());
        result = result * known.at(parts[position]);
      } else {
        const bool minus = op == Op::Subtract && (position > 0 || parts.size() == 1);
        add_multiple(result, minus ? -1 : 1, known.at(parts[position]));
      }
    }
  }
  return result;
}

}  // namespace

std::optional<Polynomial> multiply_out(const TermTable& terms, Term term, std::size_t max_monomials) {
  std::map<Term, Polynomial> known;
  std::vector<Term> stack;
  std::size_t opened = 0;
  bool large = false;
  walk_up(
      term, stack, [&](Term part) { return large || known.contains(part); },
      [&](Term part) {
        large |= ++opened > kSubtermsPerMonomial * max_monomials;
        return operands(terms, part);
      },
      [&](Term part) {
        large = large || is_large(known[part] = expand(terms, part, known, max_monomials), max_monomials);
      });
  if (large) return std::nullopt;
  return std::move(known.at(term));
}

void add_multiple(Polynomial& total, const Rational& factor, const Polynomial& part) {
  for (const auto& [factors, coefficient] : part) add_monomial(total, factors, factor * coefficient);
}

Polynomial operator*(const Polynomial& left, const Polynomial& right) {
  Polynomial product;
  for (const auto& [first, first_coefficient] : left) {
    for (const auto& [second, second_coefficient] : right) {
      Factors factors(first.size() + second.size());
      std::merge(first.begin(), first.end(), second.begin(), second.end(), factors.begin());
      add_monomial(product, factors, first_coefficient * second_coefficient);
    }
  }
  return product;
}

Polynomial operator-(Polynomial polynomial) {
  for (auto& part : polynomial) part.second = -part.second;
  return polynomial;
}

Polynomial operator+(Polynomial polynomial, const Rational& constant) {
  add_monomial(polynomial, {}, constant);
  return polynomial;
}

Polynomial primitive(Polynomial polynomial) {
  Rational unit;
  for (const auto& part : polynomial) unit = gcd(unit, part.second);
  for (auto& part : polynomial) part.second /= unit;
  return polynomial;
}

Rational value_at(const Polynomial& polynomial, const Point& point) {
  Rational total;
  for (const auto& [factors, coefficient] : polynomial) {
    Rational product = coefficient;
    for (const Term leaf : factors) product *= point(leaf);
    total += product;
  }
  return total;
}

std::optional<Polynomial> substituted(const Polynomial& polynomial, Term leaf, const Polynomial& value, Watch watch) {
  const std::vector<Polynomial> coefficients = coefficients_of(polynomial, leaf);
  Polynomial result;
  Polynomial power = {{{}, 1}};
  for (std::size_t degree = 0; degree < coefficients.size(); ++degree) {
    watch.note(4 * power.size() * (value.size() + coefficients[degree].size()));
    if (degree > 0) power = power * value;
    if (is_large(power, kMaxMonomials)) return std::nullopt;
    add_multiple(result, 1, coefficients[degree] * power);
  }
  return result;
}

std::set<Term> leaves_of(const Polynomial& polynomial) {
  std::set<Term> leaves;
  for (const auto& part : polynomial) leaves.insert(part.first.begin(), part.first.end());
  return leaves;
}

std::vector<Polynomial> coefficients_of(const Polynomial& polynomial, Term leaf) {
  std::vector<Polynomial> coefficients;
  for (const auto& [factors, coefficient] : polynomial) {
    Factors others = factors;
    const std::size_t degree = std::erase(others, leaf);
    if (degree >= coefficients.size()) coefficients.resize(degree + 1);
    coefficients[degree][std::move(others)] = coefficient;
  }
  return coefficients;
}

Polynomial in_leaf(const algebra::Univariate& polynomial, Term leaf) {
  Polynomial result;
  for (std::size_t degree = 0; degree < polynomial.size(); ++degree)
    add_monomial(result, Factors(degree, leaf), polynomial[degree]);
  return result;
}

bool is_integral(const TermTable& terms, const Factors& factors) {
  return std::ranges::all_of(factors, [&](Term leaf) { return terms.sort(leaf) == Sort::Int; });
}

bool is_integral(const TermTable& terms, const Polynomial& polynomial) {
  return std::ranges::all_of(polynomial, [&](const auto& part) { return is_integral(terms, part.first); });
}

std::optional<Factors> quotient(const Factors& dividend, const Factors& divisor) {
  if (!std::includes(dividend.begin(), dividend.end(), divisor.begin(), divisor.end())) return std::nullopt;
  Factors rest;
  std::set_difference(dividend.begin(), dividend.end(), divisor.begin(), divisor.end(), std::back_inserter(rest));
  return rest;
}

Term make_monomial(TermTable& terms, const Factors& factors) {
  Term product = factors[0];
  for (const Term factor : std::span(factors).subspan(1)) {
    product = terms.sort(product) == terms.sort(factor)
                  ? terms.multiply({product, factor})
                  : terms.multiply({terms.to_real(product), terms.to_real(factor)});
  }
  return product;
}

LinearForm linearise(TermTable& terms, const Polynomial& polynomial) {
  LinearForm form;
  for (const auto& [factors, coefficient] : polynomial) {
    if (factors.empty()) {
      form.constant = coefficient;
    } else {
      form.monomials.push_back({make_monomial(terms, factors), coefficient});
    }
  }
  std::sort(form.monomials.begin(), form.monomials.end(), [](const auto& a, const auto& b) { return a.leaf < b.leaf; });
  return form;
}

}  // namespace probant::arithmetic
