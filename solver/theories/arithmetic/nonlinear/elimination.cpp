#include "solver/theories/arithmetic/nonlinear/elimination.hpp"

#include <algorithm>
#include <deque>
#include <set>

namespace probant::arithmetic {

namespace {

constexpr std::size_t kMaxTermsOfResult = 400;
constexpr std::size_t kProductsPerStep = 8;

class Elimination {
 public:
  Elimination(Budget& budget, const Point& point, std::uint64_t steps)
      : budget_(budget), point_(point), last_step_(budget.steps() + steps) {}

  std::vector<SignLemma> run(const std::vector<SignCondition>& conditions) {
    for (const auto& [polynomial, relation] : conditions) {
      add({polynomial, relation == Relation::Positive});
      if (relation == Relation::Zero) add({-polynomial, false});
    }
    for (std::size_t next = 0; next < results_.size() && !is_spent(); ++next) {
      if (resolve_with_earlier(results_[next])) return results_.back().lemmas;
    }
    return {};
  }

 private:
  /// A polynomial that is not negative, or is positive.
  struct Result {
    Polynomial polynomial;
    bool strict;
    std::vector<SignLemma> lemmas{};
    std::set<Term> eliminated{};
  };

  /// A result in which some leaf is linear, with that leaf's coefficient made positive.
  struct Occurrence {
    const Result* result;
    Polynomial coefficient;
  };

  [[nodiscard]] bool is_spent() const { return budget_.exhausted() || budget_.steps() >= last_step_; }

  bool add(Result result) {
    const bool is_new = known_.insert({result.polynomial, result.strict}).second;
    if (is_new) results_.push_back(std::move(result));
    return is_new;
  }

  /// A leaf that is 0 at the point counts as positive, so that the refutation holds for a whole orthant.
  [[nodiscard]] bool is_refuted(const Result& result) const {
    bool is_negative = false;
    for (const auto& [factors, coefficient] : result.polynomial) {
      const auto negatives = std::ranges::count_if(factors, [&](Term leaf) { return point_(leaf).sign() < 0; });
      if ((negatives % 2 == 0) == (coefficient.sign() > 0)) return false;
      is_negative = is_negative || std::ranges::none_of(factors, [&](Term leaf) { return point_(leaf).is_zero(); });
    }
    return is_negative || result.strict;
  }

  static std::map<Term, Polynomial> linear_coefficients(const Polynomial& polynomial) {
    std::map<Term, Polynomial> coefficients;
    std::set<Term> repeated;
    for (const auto& [factors, coefficient] : polynomial) {
      for (const Term leaf : factors) {
        if (std::ranges::count(factors, leaf) > 1) repeated.insert(leaf);
        coefficients[leaf][*quotient(factors, {leaf})] = coefficient;
      }
    }
    for (const Term leaf : repeated) coefficients.erase(leaf);
    return coefficients;
  }

  /// Returns whether the last of the results is now refuted.
  bool resolve_with_earlier(const Result& result) {
    budget_.spend(1 + result.polynomial.size() / 2);
    for (const auto& [leaf, coefficient] : linear_coefficients(result.polynomial)) {
      const int sign = value_at(coefficient, point_).sign();
      if (sign == 0 || result.eliminated.contains(leaf)) continue;
      const Occurrence own{&result, sign > 0 ? coefficient : -coefficient};
      for (const Occurrence& other : occurrences_[{leaf, -sign}]) {
        if (is_spent()) return false;
        if (resolve(leaf, own, other)) return true;
      }
      occurrences_[{leaf, sign}].push_back(own);
    }
    return false;
  }

  bool resolve(Term leaf, const Occurrence& first, const Occurrence& second) {
    Result sum{{}, first.result->strict || second.result->strict};
    sum.eliminated = {leaf};
    for (const auto& [own, other] : {std::pair(&first, &second), {&second, &first}}) {
      const Result& premise = *own->result;
      budget_.spend(1 + premise.polynomial.size() * other->coefficient.size() / kProductsPerStep);
      add_multiple(sum.polynomial, 1, premise.polynomial * other->coefficient);
      sum.eliminated.insert(premise.eliminated.begin(), premise.eliminated.end());
      sum.lemmas.insert(sum.lemmas.end(), premise.lemmas.begin(), premise.lemmas.end());
      if (other->coefficient.rbegin()->first.empty()) continue;
      sum.lemmas.push_back({premise.polynomial, primitive(other->coefficient), premise.strict});
    }
    sum.polynomial = primitive(std::move(sum.polynomial));
    if (sum.polynomial.size() > kMaxTermsOfResult) return false;
    return add(std::move(sum)) && !results_.back().lemmas.empty() && is_refuted(results_.back());
  }

  Budget& budget_;
  const Point& point_;
  std::uint64_t last_step_;
  std::deque<Result> results_;
  std::set<std::pair<Polynomial, bool>> known_;
  std::map<std::pair<Term, int>, std::vector<Occurrence>> occurrences_;  // by leaf and sign of its coefficient
};

}  // namespace

std::vector<SignLemma> refute_by_elimination(Budget& budget, const std::vector<SignCondition>& conditions,
                                             const Point& point, std::uint64_t steps) {
  return Elimination(budget, point, steps).run(conditions);
}

}  // namespace probant::arithmetic
