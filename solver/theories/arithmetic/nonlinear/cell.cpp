#include "solver/theories/arithmetic/nonlinear/cell.hpp"

#include <algorithm>
#include <set>

namespace probant::arithmetic {

namespace {

constexpr std::size_t kMaxCombinedEqualities = 16;

bool has_product(const Polynomial& polynomial) {
  return std::ranges::any_of(polynomial, [](const auto& part) { return part.first.size() > 1; });
}

/// Adds each linear u of several leaves for which the polynomial is x·u plus terms without x.
void add_cofactors(const Polynomial& polynomial, std::set<Polynomial>& cofactors) {
  std::map<Term, Polynomial> by_leaf;
  for (const auto& [factors, coefficient] : polynomial) {
    if (factors.size() != 2) continue;
    by_leaf[factors[0]][{factors[1]}] = coefficient;
    by_leaf[factors[1]][{factors[0]}] = coefficient;
  }
  for (const auto& [leaf, cofactor] : by_leaf) {
    if (cofactor.size() > 1) cofactors.insert(primitive(cofactor.begin()->second < 0 ? -cofactor : cofactor));
  }
}

/// Of the equalities, and of each condition with a leaf replaced by what an equality makes it. So a quotient meets the
/// bounds of its dividend, and another quotient by the same divisor.
std::set<Polynomial> cofactors_of(const std::vector<SignCondition>& conditions) {
  std::set<Polynomial> cofactors;
  std::size_t equalities = 0;
  for (const auto& [equality, relation] : conditions) {
    if (relation != Relation::Zero || !has_product(equality)) continue;
    if (++equalities > kMaxCombinedEqualities) break;
    add_cofactors(equality, cofactors);
    for (const SignCondition& other : conditions) {
      if (!has_product(other.polynomial)) continue;
      for (const auto& [factors, coefficient] : other.polynomial) {
        if (factors.size() != 1 || !equality.contains(factors)) continue;
        Polynomial difference = other.polynomial;
        add_multiple(difference, -coefficient / equality.at(factors), equality);
        add_cofactors(difference, cofactors);
      }
    }
  }
  return cofactors;
}

}  // namespace

std::vector<SignCondition> with_signs(const TermTable& terms, std::vector<SignCondition> conditions, const Point& point,
                                      bool orders) {
  std::set<Polynomial> asked = cofactors_of(conditions);
  std::set<Factors> signed_already;
  for (const auto& [polynomial, relation] : conditions) {
    const auto constant = polynomial.find({});
    if (polynomial.size() == 1 || (polynomial.size() == 2 && constant != polynomial.end() && constant->second < 0)) {
      signed_already.insert(polynomial.rbegin()->first);
    }
    for (const auto& part : polynomial) {
      const Factors& factors = part.first;
      if (factors.size() < 2) continue;
      asked.insert({{factors, 1}});
      for (const Term leaf : factors) asked.insert({{{leaf}, 1}});
      if (orders && factors.size() == 2 && factors[0] != factors[1]) {
        asked.insert({{{factors[0]}, 1}, {{factors[1]}, -1}});
      }
    }
  }
  for (const Polynomial& polynomial : asked) {
    if (polynomial.size() == 1 && signed_already.contains(polynomial.begin()->first)) continue;
    const int sign = value_at(polynomial, point).sign();
    const Polynomial positive = sign < 0 ? -polynomial : polynomial;
    if (sign == 0) {
      conditions.push_back({positive, orders || polynomial.size() > 1 ? Relation::Zero : Relation::NotNegative});
    } else if (is_integral(terms, polynomial)) {
      conditions.push_back({positive + -1, Relation::NotNegative});
    } else {
      conditions.push_back({positive, Relation::Positive});
    }
  }
  return conditions;
}

}  // namespace probant::arithmetic
