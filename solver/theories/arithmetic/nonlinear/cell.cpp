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
    if (factors.size() != 2 || factors[0] == factors[1]) continue;
    by_leaf[factors[0]][{factors[1]}] = coefficient;
    by_leaf[factors[1]][{factors[0]}] = coefficient;
  }
  for (const auto& [leaf, cofactor] : by_leaf) {
    if (cofactor.size() > 1) cofactors.insert(primitive(cofactor.begin()->second < 0 ? -cofactor : cofactor));
  }
}

/// Of the equalities, and of what two of them give when a leaf cancels. Two quotients by one divisor meet in this way.
std::set<Polynomial> cofactors_of(const std::vector<SignCondition>& conditions) {
  std::set<Polynomial> cofactors;
  std::vector<const Polynomial*> earlier;
  for (const auto& [polynomial, relation] : conditions) {
    if (relation != Relation::Zero || !has_product(polynomial)) continue;
    if (earlier.size() == kMaxCombinedEqualities) break;
    add_cofactors(polynomial, cofactors);
    for (const Polynomial* other : earlier) {
      for (const auto& [factors, coefficient] : polynomial) {
        if (factors.size() != 1 || !other->contains(factors)) continue;
        Polynomial difference = polynomial;
        add_multiple(difference, -coefficient / other->at(factors), *other);
        add_cofactors(difference, cofactors);
      }
    }
    earlier.push_back(&polynomial);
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
