#include "solver/theories/arithmetic/nonlinear/cell.hpp"

#include <set>

namespace probant::arithmetic {

std::vector<SignCondition> with_signs(const TermTable& terms, std::vector<SignCondition> conditions, const Point& point,
                                      bool orders) {
  std::set<Polynomial> asked;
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
      if (orders && factors.size() == 2 && factors[0] != factors[1])
        asked.insert({{{factors[0]}, 1}, {{factors[1]}, -1}});
    }
  }
  for (const Polynomial& polynomial : asked) {
    if (polynomial.size() == 1 && signed_already.contains(polynomial.begin()->first)) continue;
    const int sign = value_at(polynomial, point).sign();
    const Polynomial positive = sign < 0 ? -polynomial : polynomial;
    if (sign == 0) {
      conditions.push_back({positive, orders ? Relation::Zero : Relation::NotNegative});
    } else if (is_integral(terms, polynomial)) {
      conditions.push_back({positive + -1, Relation::NotNegative});
    } else {
      conditions.push_back({positive, Relation::Positive});
    }
  }
  return conditions;
}

}  // namespace probant::arithmetic
