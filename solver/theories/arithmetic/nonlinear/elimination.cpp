#include "solver/theories/arithmetic/nonlinear/elimination.hpp"

#include <algorithm>
#include <deque>
#include <set>

namespace probant::arithmetic {

namespace {

constexpr std::size_t kMaxTermsOfResult = 400;
constexpr std::size_t kMaxSubstitutedDegree = 4;
constexpr std::size_t kWorkOfProduct = 8;  // of two monomials

class Elimination {
 public:
  Elimination(const TermTable& terms, const Point& point, Watch watch) : terms_(terms), point_(point), watch_(watch) {}

  ProductLemmas run(const std::vector<SignCondition>& conditions) {
    for (const auto& [polynomial, relation] : conditions) {
      add({polynomial, relation == Relation::Positive});
      if (relation == Relation::Zero) add({-polynomial, false});
    }
    for (std::size_t next = 0; next < results_.size() && !refutation_; ++next) resolve_with_earlier(results_[next]);
    return refutation_.value_or(ProductLemmas());
  }

 private:
  /// A polynomial that is not negative, or is positive.
  struct Result {
    Polynomial polynomial;
    bool strict;
    std::vector<SignLemma> lemmas{};
    std::set<Term> eliminated{};
  };

  /// Of a leaf in a result.
  struct Occurrence {
    const Result* result;
    std::size_t degree;
    int sign;         // of the leading coefficient at the point
    Polynomial lead;  // that coefficient, made positive
  };

  struct Occurrences {
    std::map<std::pair<std::size_t, int>, std::vector<const Occurrence*>> by_lead;  // its degree and sign
    std::vector<const Occurrence*> linear;
    std::vector<const Occurrence*> curved;
  };

  // Results.

  void add(Result result) {
    if (result.polynomial.size() > kMaxTermsOfResult || !known_.insert({result.polynomial, result.strict}).second)
      return;
    const Result& added = results_.emplace_back(std::move(result));
    const Term leaf = only_leaf(added.polynomial);
    if (leaf.valid()) on_one_leaf_[leaf].push_back(&added);
    if (added.lemmas.empty() || refutation_) return;
    if (is_refuted(added)) {
      refutation_ = {added.lemmas};
    } else if (leaf.valid()) {
      try_roots(leaf);
    }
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

  void try_roots(Term leaf) {
    const std::vector<const Result*>& group = on_one_leaf_[leaf];
    std::vector<SignCondition> conditions;
    conditions.reserve(group.size());
    for (const Result* each : group)
      conditions.push_back({each->polynomial, each->strict ? Relation::Positive : Relation::NotNegative});
    std::optional<RootRefutation> found = refute_by_roots(terms_, leaf, conditions, watch_);
    if (!found) return;
    std::vector<SignLemma>& signs = found->lemmas.signs;
    for (const std::size_t used : found->used)
      signs.insert(signs.end(), group[used]->lemmas.begin(), group[used]->lemmas.end());
    refutation_ = std::move(found->lemmas);
  }

  // Their parts.

  static bool is_number(const Polynomial& polynomial) {
    return polynomial.empty() || polynomial.rbegin()->first.empty();
  }

  Polynomial times(const Polynomial& left, const Polynomial& right) {
    watch_.note(Allowance::kWorkInStep + left.size() * right.size() * kWorkOfProduct);
    return left * right;
  }

  /// Of two that are not negative, with the lemma that the product is not.
  Polynomial times(const Polynomial& left, const Polynomial& right, bool strict, Result& result) {
    if (!is_number(left) && !is_number(right)) result.lemmas.push_back({primitive(left), primitive(right), strict});
    return times(left, right);
  }

  static Result following(std::initializer_list<const Result*> premises) {
    Result result{{}, false};
    for (const Result* premise : premises) {
      result.eliminated.insert(premise->eliminated.begin(), premise->eliminated.end());
      result.lemmas.insert(result.lemmas.end(), premise->lemmas.begin(), premise->lemmas.end());
    }
    return result;
  }

  void conclude(Result result, Polynomial polynomial) {
    result.polynomial = primitive(std::move(polynomial));
    add(std::move(result));
  }

  static std::map<Term, Occurrence> occurrences_in(const Result& result) {
    std::map<Term, Occurrence> found;
    for (const auto& [factors, coefficient] : result.polynomial) {
      for (const Term leaf : factors) {
        Factors others = factors;
        const std::size_t degree = std::erase(others, leaf);
        Occurrence& own = found[leaf];
        if (degree > own.degree) own = {&result, degree, 0, {}};
        if (degree == own.degree) own.lead[std::move(others)] = coefficient;
      }
    }
    return found;
  }

  // Rules.

  void resolve_with_earlier(const Result& result) {
    watch_.note(Allowance::kWorkInStep * (1 + result.polynomial.size() / 2));
    for (auto& [leaf, found] : occurrences_in(result)) {
      found.sign = value_at(found.lead, point_).sign();
      if (found.sign == 0 || result.eliminated.contains(leaf)) continue;
      if (found.sign < 0) found.lead = -std::move(found.lead);
      const Occurrence& own = stored_.emplace_back(std::move(found));
      Occurrences& others = occurrences_[leaf];
      for (const Occurrence* other : others.by_lead[{own.degree, -own.sign}]) {
        if (!refutation_) cancel(leaf, own, *other);
      }
      others.by_lead[{own.degree, own.sign}].push_back(&own);
      if (own.degree == 2 && own.sign < 0) take_discriminant(leaf, own);
      if (own.degree > kMaxSubstitutedDegree) continue;
      for (const Occurrence* other : own.degree == 1 ? others.curved : others.linear) {
        if (!refutation_) own.degree == 1 ? substitute(leaf, own, *other) : substitute(leaf, *other, own);
      }
      (own.degree == 1 ? others.linear : others.curved).push_back(&own);
    }
  }

  void cancel(Term leaf, const Occurrence& first, const Occurrence& second) {
    Result result = following({first.result, second.result});
    result.strict = first.result->strict || second.result->strict;
    if (first.degree == 1) result.eliminated.insert(leaf);
    Polynomial sum = times(first.result->polynomial, second.lead, first.result->strict, result);
    add_multiple(sum, 1, times(second.result->polynomial, first.lead, second.result->strict, result));
    conclude(std::move(result), std::move(sum));
  }

  /// b² − 4·a·c is the square of the derivative, plus −4·a times the parabola.
  void take_discriminant(Term leaf, const Occurrence& parabola) {
    const Result& premise = *parabola.result;
    Result result = following({&premise});
    result.strict = premise.strict;
    result.eliminated.insert(leaf);
    Polynomial slope = coefficients_of(premise.polynomial, leaf)[1];
    add_multiple(slope, -2, times(parabola.lead, {{{leaf}, 1}}));
    times(-slope, -slope, false, result);
    Polynomial sum = times(slope, slope, false, result);
    add_multiple(sum, 4, times(premise.polynomial, parabola.lead, premise.strict, result));
    conclude(std::move(result), std::move(sum));
  }

  /// The coefficients of the curve times a power of the bound's lead, in powers of the bound's polynomial.
  std::vector<Polynomial> expand_at(Term leaf, const Occurrence& bound, const Occurrence& curve) {
    Polynomial root;  // times the lead
    add_multiple(root, -bound.sign, coefficients_of(bound.result->polynomial, leaf)[0]);
    const std::vector<Polynomial> coefficients = coefficients_of(curve.result->polynomial, leaf);
    std::vector<Polynomial> expansion = {coefficients.back()};
    Polynomial scale = bound.lead;
    for (std::size_t degree = curve.degree; degree-- > 0; scale = times(scale, bound.lead)) {
      std::vector<Polynomial> next(expansion.size() + 1);
      next[0] = times(coefficients[degree], scale);
      for (std::size_t power = 0; power < expansion.size(); ++power) {
        add_multiple(next[power], 1, times(expansion[power], root));
        add_multiple(next[power + 1], bound.sign, expansion[power]);
      }
      expansion = std::move(next);
    }
    return expansion;
  }

  void substitute(Term leaf, const Occurrence& bound, const Occurrence& curve) {
    const Polynomial& distance = bound.result->polynomial;
    const bool is_equality = !bound.result->strict && known_.contains({-distance, false});
    if (!is_equality && curve.sign * (curve.degree % 2 == 0 ? 1 : bound.sign) > 0) return;
    std::vector<Polynomial> expansion = expand_at(leaf, bound, curve);
    const auto rises = [&](const Polynomial& coefficient) { return value_at(coefficient, point_).sign() > 0; };
    if (!is_equality && std::any_of(expansion.begin() + 1, expansion.end(), rises)) return;
    Result result = following({bound.result, curve.result});
    result.strict = bound.result->strict || curve.result->strict;
    result.eliminated.insert(leaf);
    Polynomial scaled = curve.result->polynomial;
    for (std::size_t power = 0; power < curve.degree; ++power)
      scaled = times(scaled, bound.lead, curve.result->strict, result);
    Polynomial fall = -expansion.back();
    for (std::size_t power = curve.degree - 1; power > 0; --power) {
      fall = is_equality ? times(distance, fall) : times(distance, fall, bound.result->strict, result);
      add_multiple(fall, -1, expansion[power]);
    }
    times(distance, fall, bound.result->strict, result);
    if (is_equality) times(-distance, -fall, false, result);
    conclude(std::move(result), std::move(expansion[0]));
  }

  const TermTable& terms_;
  const Point& point_;
  Watch watch_;
  std::deque<Result> results_;
  std::set<std::pair<Polynomial, bool>> known_;
  std::deque<Occurrence> stored_;
  std::map<Term, Occurrences> occurrences_;
  std::map<Term, std::vector<const Result*>> on_one_leaf_;
  std::optional<ProductLemmas> refutation_;
};

}  // namespace

ProductLemmas refute_by_elimination(const TermTable& terms, Budget& budget,
                                    const std::vector<SignCondition>& conditions, const Point& point,
                                    std::uint64_t steps) {
  Allowance allowance(budget);
  allowance.grant(steps);
  try {
    return Elimination(terms, point, allowance.watch()).run(conditions);
  } catch (const Allowance::Spent&) {
    return {};
  }
}

}  // namespace probant::arithmetic
