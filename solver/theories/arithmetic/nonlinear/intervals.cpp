#include "solver/theories/arithmetic/nonlinear/intervals.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "solver/terms/bitvector.hpp"

namespace probant::arithmetic {

namespace {

constexpr int kMaxPasses = 8;
constexpr int kBitsOfEnd = 16;
constexpr double kLargestEnd = 0x1p50;
constexpr double kSmallestEnd = 0x1p-40;
/// Allows for errors before an end is rounded to an integer.
constexpr double kSlack = 1e-6;
constexpr std::size_t kRowsPerStep = 8;

int bits_behind_point(double value) { return value == 0 ? 0 : std::max(0, kBitsOfEnd - std::ilogb(value)); }

double round_up_short(double value) {
  if (std::abs(value) < kSmallestEnd) return value > 0 ? kSmallestEnd : 0;
  const int bits = bits_behind_point(value);
  return std::ldexp(std::ceil(std::ldexp(value, bits)), -bits);
}

Rational short_to_rational(double value) {
  const int bits = bits_behind_point(value);
  return Rational(static_cast<std::int64_t>(std::ldexp(value, bits))) / power_of_two(static_cast<std::uint32_t>(bits));
}

class Intervals {
 public:
  Intervals(const TermTable& terms, std::span<const SignCondition> conditions, std::span<const Factors> monomials)
      : terms_(terms) {
    for (const auto& [polynomial, relation] : conditions) {
      add_sum(polynomial, relation == Relation::Positive);
      if (relation == Relation::Zero) add_sum(-polynomial, false);
    }
    for (const Factors& monomial : monomials) node_of(monomial);
    for (const Factors& monomial : monomials) add_products(monomial);
  }

  std::vector<SignLemma> run(Budget& budget) {
    for (int pass = 0; pass < kMaxPasses && budget.spend(1 + (sums_.size() + products_.size()) / kRowsPerStep);
         ++pass) {
      const std::size_t before = ends_.size();
      for (const Inequality& sum : sums_) propagate(sum);
      for (const Product& product : products_) propagate(product);
      if (!conflict_.empty()) return lemmas();
      if (ends_.size() == before) break;
    }
    return {};
  }

 private:
  /// A monomial or its negation: twice the monomial's number, plus 1 if negated. Only upper ends are kept, since the
  /// lower end of one side is minus the upper end of the other.
  using Side = std::uint32_t;
  using EndId = std::uint32_t;
  static constexpr EndId kInfinite = 0;

  /// That `side` + `offset` is not negative, or in a strict lemma is positive.
  struct Operand {
    Side side;
    double offset;
  };

  struct Lemma {
    Operand left;
    Operand right;
    bool strict;
  };

  struct End {
    double value;
    std::vector<EndId> premises{};
    std::vector<Lemma> lemmas{};
  };

  /// The constant plus the sides, each with its positive weight, is not negative.
  struct Inequality {
    std::vector<std::pair<Side, double>> terms;
    double constant;
    bool strict;
  };

  struct Product {
    Side result;
    Side left;
    Side right;
  };

  Side node_of(const Factors& factors) {
    const auto [place, is_new] = nodes_.try_emplace(factors, static_cast<Side>(current_.size()));
    if (is_new) {
      factors_.push_back(&place->first);
      current_.resize(current_.size() + 2, kInfinite);
    }
    return place->second;
  }

  void add_sum(const Polynomial& polynomial, bool strict) {
    Inequality sum{{}, 0, strict};
    for (const auto& [factors, coefficient] : polynomial) {
      if (factors.empty()) {
        sum.constant = coefficient.to_double();
      } else {
        sum.terms.emplace_back(node_of(factors) + (coefficient.sign() < 0 ? 1 : 0), std::abs(coefficient.to_double()));
      }
    }
    sums_.push_back(std::move(sum));
  }

  void add_products(const Factors& monomial) {
    for (std::size_t position = monomial.size() == 2 ? 1 : 0; position < monomial.size(); ++position) {
      if (position + 1 < monomial.size() && monomial[position] == monomial[position + 1]) continue;
      Factors others = monomial;
      others.erase(others.begin() + static_cast<std::ptrdiff_t>(position));
      if (others.size() > 1 && !nodes_.contains(others)) continue;
      products_.push_back({node_of(monomial), node_of(others), node_of({monomial[position]})});
    }
  }

  [[nodiscard]] double most(Side side) const { return ends_[current_[side]].value; }
  [[nodiscard]] double least(Side side) const { return -most(side ^ 1); }
  /// The distance of the side from its upper end.
  [[nodiscard]] Operand below_end(Side side) const { return {side ^ 1, most(side)}; }

  /// If the value, once rounded, is a better end: makes it the last of `ends_`, for the caller to give its reasons.
  bool narrow(Side side, double value) {
    if (!conflict_.empty() || std::isnan(value) || std::abs(value) > kLargestEnd) return false;
    value = is_integral(terms_, *factors_[side / 2]) ? std::floor(value + kSlack) : round_up_short(value);
    if (value >= most(side)) return false;
    current_[side] = static_cast<EndId>(ends_.size());
    ends_.push_back({value});
    if (value < least(side)) conflict_ = {current_[side], current_[side ^ 1]};
    return true;
  }

  /// Each term is at least minus the most that the others can be.
  void propagate(const Inequality& sum) {
    double total = sum.constant;
    std::vector<EndId> premises;
    for (const auto& [side, weight] : sum.terms) {
      if (current_[side] == kInfinite) continue;
      total += weight * most(side);
      premises.push_back(current_[side]);
    }
    const std::size_t unbounded = sum.terms.size() - premises.size();
    if (unbounded > 1 || !conflict_.empty()) return;
    if (unbounded == 0 && (sum.strict ? total <= 0 : total < 0)) {
      conflict_ = premises;
      return;
    }
    for (const auto& [side, weight] : sum.terms) {
      const EndId own = current_[side];
      if (unbounded == 1 && own != kInfinite) continue;
      if (!narrow(side ^ 1, total / weight - (unbounded == 1 ? 0 : most(side)))) continue;
      ends_.back().premises = premises;
      std::erase(ends_.back().premises, own);
    }
  }

  void propagate(const Product& product) {
    for (const Side sign : {0U, 1U}) {
      multiply(product.result ^ sign, product.left ^ sign, product.right);
      if (product.left == product.right) {
        take_root(product.result, product.left ^ sign);
        continue;
      }
      for (const Side other : {0U, 1U}) {
        divide(product.result ^ sign ^ other, product.left ^ sign, product.right ^ other);
        divide(product.result ^ sign ^ other, product.right ^ sign, product.left ^ other);
      }
    }
  }

  /// McCormick's two planes above the product give the most that it can be.
  void multiply(Side result, Side left, Side right) {
    const auto times = [](double a, double b) { return a == 0 || b == 0 ? 0 : a * b; };
    if (!narrow(result, std::max({times(least(left), least(right)), times(least(left), most(right)),
                                  times(most(left), least(right)), times(most(left), most(right))}))) {
      return;
    }
    End& end = ends_.back();
    end.premises = {current_[left], current_[left ^ 1], current_[right], current_[right ^ 1]};
    for (const Side sign : {0U, 1U}) {
      const Lemma plane{below_end(left ^ sign), below_end(right ^ sign ^ 1), false};
      if (!std::isinf(plane.left.offset) && !std::isinf(plane.right.offset)) end.lemmas.push_back(plane);
    }
    // A factor that is 0 needs no bound on the other.
    for (const auto& [zero, other] : {std::pair(left, right), {right, left}}) {
      if (most(zero) != 0 || least(zero) != 0) continue;
      for (const Side sign : {0U, 1U}) end.lemmas.push_back({{zero ^ sign, 0}, {other ^ sign ^ 1, 0}, false});
    }
  }

  void divide(Side result, Side factor, Side divisor) {
    if (least(divisor) <= 0) return;
    const std::vector<EndId> premises = {current_[result], current_[divisor], current_[divisor ^ 1]};
    const double bound = most(result) / (most(result) < 0 ? most(divisor) : least(divisor));
    if (!narrow(factor, bound)) return;
    ends_.back().premises = premises;
    // The end of an integer has been rounded down, and it is the next integer that cannot be.
    const bool is_rounded = most(factor) < bound;
    ends_.back().lemmas = {{{factor, -most(factor) - (is_rounded ? 1 : 0)}, {divisor, 0}, !is_rounded}};
  }

  void take_root(Side square, Side root) {
    if (narrow(square ^ 1, 0))
      ends_.back().lemmas = {{{root, 0}, {root, 0}, false}, {{root ^ 1, 0}, {root ^ 1, 0}, false}};
    const double outer = std::sqrt(most(square));
    if (narrow(root, outer)) {
      const double first_beyond = most(root) + (most(root) < outer ? 1 : 0);
      ends_.back().premises = {current_[square]};
      ends_.back().lemmas = {{{root, -first_beyond}, {root, first_beyond}, first_beyond == most(root)}};
    }
    const double inner = std::sqrt(least(square));
    const EndId side = current_[root];
    if (inner > 0 && most(root) <= 0 && narrow(root, -inner)) {
      const double last_within = -most(root) - (most(root) < -inner ? 1 : 0);
      ends_.back().premises = {current_[square ^ 1], side};
      ends_.back().lemmas = {{{root, last_within}, {root ^ 1, last_within}, last_within == -most(root)}};
    }
  }

  [[nodiscard]] Polynomial spell(Operand operand) const {
    return primitive(Polynomial{{*factors_[operand.side / 2], operand.side % 2 == 0 ? 1 : -1}} +
                     short_to_rational(operand.offset));
  }

  std::vector<SignLemma> lemmas() {
    std::vector<SignLemma> result;
    std::set<EndId> seen;
    while (!conflict_.empty()) {
      const EndId id = conflict_.back();
      conflict_.pop_back();
      if (!seen.insert(id).second) continue;
      conflict_.insert(conflict_.end(), ends_[id].premises.begin(), ends_[id].premises.end());
      for (const auto& [left, right, strict] : ends_[id].lemmas) result.push_back({spell(left), spell(right), strict});
    }
    return result;
  }

  const TermTable& terms_;
  std::map<Factors, Side> nodes_;
  std::vector<const Factors*> factors_;  // by monomial
  std::vector<Inequality> sums_;
  std::vector<Product> products_;
  std::vector<End> ends_{{HUGE_VAL}};
  std::vector<EndId> current_;  // by side
  std::vector<EndId> conflict_;
};

}  // namespace

std::vector<SignLemma> refute_by_intervals(const TermTable& terms, Budget& budget,
                                           std::span<const SignCondition> conditions,
                                           std::span<const Factors> monomials) {
  return Intervals(terms, conditions, monomials).run(budget);
}

}  // namespace probant::arithmetic
