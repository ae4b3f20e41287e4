#include "solver/theories/arithmetic/nonlinear/lifting.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "solver/theories/arithmetic/nonlinear/squares.hpp"
#include "solver/theories/arithmetic/simplex/simplex.hpp"

namespace probant::arithmetic {

namespace {

constexpr std::size_t kRowsAtOnce = 12;
constexpr std::size_t kWorkPerStep = 64;  // in entries read
constexpr std::size_t kWorkOfMonomial = 8;
constexpr int kMaxTangentRounds = 8;
constexpr std::uint32_t kOne = UINT32_MAX;

class Lifting {
 public:
  Lifting(const TermTable& terms, const Options& options, Budget& budget, std::vector<SignCondition> conditions,
          std::uint64_t steps)
      : terms_(terms),
        budget_(budget),
        steps_(steps),
        operands_(std::move(conditions)),
        conditions_(static_cast<std::uint32_t>(operands_.size())),
        simplex_(constraints_, options, budget) {}

  std::vector<SignLemma> run() {
    for (std::uint32_t condition = 0; condition < conditions_; ++condition) {
      add_row(condition, kOne, operands_[condition].relation);
    }
    survey();
    add_squares();
    multiply_equalities();
    multiply_inequalities();
    last_step_ = budget_.steps() + steps_ / 2;
    drop_pure_rows();
    for (int round = 0; round < kMaxTangentRounds; ++round) {
      while (!is_spent() && take_violated_rows()) {
        if (!conflict_.empty() || !simplex_.check(conflict_)) return lemmas();
      }
      if (!add_tangents()) break;
    }
    return {};
  }

 private:
  /// The product of two operands: `sum` + `constant` is in `relation`.
  struct Row {
    std::uint32_t left;
    std::uint32_t right;
    Relation relation;
    Sum sum{};
    Rational constant{};
  };

  /// Of a bound: its row, and whether it says that the row is not positive.
  struct Origin {
    std::uint32_t left;
    std::uint32_t right;
    bool is_negated;
  };

  [[nodiscard]] bool is_spent() const { return budget_.exhausted() || budget_.steps() >= last_step_; }

  void spend(std::size_t work) {
    work_ += work;
    budget_.spend(work_ / kWorkPerStep);
    work_ %= kWorkPerStep;
  }

  // Rows.

  void survey() {
    for (const auto& [factors, variable] : variables_) {
      if (factors.size() < 2) continue;
      products_.push_back(factors);
      multiplied_.insert(factors.begin(), factors.end());
    }
  }

  /// Whether it mentions a product, or a factor of one.
  [[nodiscard]] bool is_involved(const Polynomial& polynomial) const {
    return std::ranges::any_of(
        polynomial, [&](const auto& part) { return !part.first.empty() && multiplied_.contains(part.first[0]); });
  }

  std::uint32_t add_operand(Polynomial polynomial) {
    operands_.push_back({std::move(polynomial), Relation::Unknown});
    return static_cast<std::uint32_t>(operands_.size() - 1);
  }

  void add_row(std::uint32_t left, std::uint32_t right, Relation relation) {
    const Polynomial& first = operands_[left].polynomial;
    spend(kWorkOfMonomial * (1 + first.size() * (right == kOne ? 1 : operands_[right].polynomial.size())));
    Row row{left, right, relation};
    for (const auto& [factors, coefficient] : right == kOne ? first : first * operands_[right].polynomial) {
      if (factors.empty()) {
        row.constant = coefficient;
        continue;
      }
      const auto [place, is_new] = variables_.try_emplace(factors);
      if (is_new) place->second = constraints_.add_leaf(false);
      row.sum.push_back({place->second, coefficient});
    }
    combine(row.sum);
    for (const Summand& part : row.sum) spend(kWorkOfMonomial * part.coefficient.limbs());
    row.constant /= make_primitive(row.sum);
    rows_.push_back(std::move(row));
  }

  /// No integer lies between 0 and 1, so for an integer u both u·(u − 1) and u·(u + 1) are not negative.
  void add_square(const Polynomial& root) {
    if (is_spent() || squared_.contains(-root) || !squared_.insert(root).second) return;
    const std::uint32_t operand = add_operand(root);
    if (!is_integral(terms_, root)) return add_row(operand, operand, Relation::NotNegative);
    for (const int step : {-1, 1}) add_row(operand, add_operand(root + step), Relation::NotNegative);
  }

  void add_squares() {
    for (std::uint32_t condition = 0; condition < conditions_ && !is_spent(); ++condition) {
      for (const Polynomial& root : complete_squares(operands_[condition].polynomial)) add_square(root);
      if (operands_[condition].relation != Relation::Zero) continue;
      for (const Polynomial& root : complete_squares(-operands_[condition].polynomial)) add_square(root);
    }
    for (const Term leaf : multiplied_) add_square({{{leaf}, 1}});
    for (const Factors& product : products_) {
      if (product.size() != 2 || product[0] == product[1]) continue;
      for (const int sign : {-1, 1}) {
        add_square(differences_.emplace_back(Polynomial{{{product[0]}, 1}, {{product[1]}, sign}}));
      }
    }
  }

  /// Where the solution has u² below the square of u, adds the square of u less its value. Returns whether it did.
  bool add_tangents() {
    const auto value_of = [&](const Polynomial& polynomial) {
      Rational total;
      for (const auto& [factors, coefficient] : polynomial) {
        const auto found = variables_.find(factors);
        if (found != variables_.end()) total.add_product(coefficient, simplex_.value(found->second).real);
      }
      return total;
    };
    const std::size_t before = rows_.size();
    for (const Polynomial& root : differences_) {
      if (is_spent()) return false;
      const Rational value = value_of(root);
      if (value_of(root * root) < value * value) add_square(root + -value.round());
    }
    return rows_.size() != before;
  }

  /// By each factor, by the other leaves of equalities, and by whatever turns one of its monomials into a product of
  /// the conditions.
  void multiply_equalities() {
    std::vector<std::uint32_t> equalities;
    std::set<Factors> leaves;
    for (const Term leaf : multiplied_) leaves.insert({leaf});
    for (std::uint32_t condition = 0; condition < conditions_; ++condition) {
      if (operands_[condition].relation != Relation::Zero || !is_involved(operands_[condition].polynomial)) continue;
      equalities.push_back(condition);
      for (const auto& part : operands_[condition].polynomial) {
        if (part.first.size() == 1) leaves.insert(part.first);
      }
    }
    for (const std::uint32_t equality : equalities) {
      std::set<Factors> multipliers = leaves;
      for (const auto& part : operands_[equality].polynomial) {
        if (part.first.empty() || is_spent()) continue;
        spend(products_.size());
        for (const Factors& product : products_) {
          const std::optional<Factors> rest = quotient(product, part.first);
          if (rest && !rest->empty()) multipliers.insert(*rest);
        }
      }
      for (const Factors& multiplier : multipliers) {
        if (is_spent()) return;
        add_row(equality, add_operand({{multiplier, 1}}), Relation::Zero);
      }
    }
  }

  void multiply_inequalities() {
    std::vector<std::uint32_t> earlier;
    for (std::uint32_t right = 0; right < conditions_; ++right) {
      if (operands_[right].relation == Relation::Zero) continue;
      earlier.push_back(right);
      const bool is_right_involved = is_involved(operands_[right].polynomial);
      for (const std::uint32_t left : earlier) {
        if (is_spent()) return;
        if (!is_right_involved && !is_involved(operands_[left].polynomial)) continue;
        const bool strict =
            operands_[left].relation == Relation::Positive && operands_[right].relation == Relation::Positive;
        add_row(left, right, strict ? Relation::Positive : Relation::NotNegative);
      }
    }
  }

  /// A row is in no conflict if no other row can cancel one of its monomials.
  void drop_pure_rows() {
    for (std::size_t before = 0; before != rows_.size() && !is_spent();) {
      before = rows_.size();
      std::vector<std::array<std::uint32_t, 2>> uses(variables_.size());  // as negative, and as positive
      for (const Row& row : rows_) {
        for (const auto& [variable, coefficient] : row.sum) {
          ++uses[variable][coefficient.sign() > 0 ? 1 : 0];
          if (row.relation == Relation::Zero) ++uses[variable][coefficient.sign() > 0 ? 0 : 1];
        }
      }
      std::erase_if(rows_, [&](const Row& row) {
        return std::ranges::any_of(row.sum, [&](const Summand& part) {
          const auto [negative, positive] = uses[part.variable];
          return row.relation == Relation::Zero ? negative + positive == 2 : negative == 0 || positive == 0;
        });
      });
      spend(before);
    }
    // The conditions themselves come first, and then the short rows.
    std::ranges::stable_sort(rows_, {}, [](const Row& row) { return row.right == kOne ? 0 : row.sum.size(); });
  }

  // The linear problem.

  [[nodiscard]] bool is_violated(const Row& row) {
    DeltaRational value(row.constant);
    for (const auto& [variable, coefficient] : row.sum) value.add_product(coefficient, simplex_.value(variable));
    if (row.relation == Relation::Zero) return !value.is_zero();
    return row.relation == Relation::Positive ? value < DeltaRational(0, 1) : value.sign() < 0;
  }

  /// Returns whether there were any.
  bool take_violated_rows() {
    std::size_t products = 0;
    std::size_t entries = 0;
    const std::size_t taken = std::erase_if(rows_, [&](const Row& row) {
      if (products >= kRowsAtOnce || !conflict_.empty()) return false;
      entries += row.sum.size();
      if (row.right != kOne && !is_violated(row)) return false;
      products += row.right == kOne ? 0 : 1;
      take(row, false);
      if (row.relation == Relation::Zero && conflict_.empty()) take(row, true);
      return true;
    });
    spend(entries);
    return taken != 0;
  }

  void take(const Row& row, bool is_negated) {
    Sum sum = row.sum;
    const bool is_flipped = sum[0].coefficient.sign() < 0;
    for (Summand& part : sum) part.coefficient *= is_flipped ? -1 : 1;
    const Variable variable = sum.size() == 1 ? sum[0].variable : constraints_.add_sum(std::move(sum));
    const bool upper = is_flipped != is_negated;
    const DeltaRational limit(is_flipped ? row.constant : -row.constant,
                              upper == (row.relation == Relation::Positive) ? -1 : 0);
    const BoundId bound = bound_of(constraints_.add_inequality(variable, limit, sat::Lit(0, false)), upper);
    origins_.push_back({row.left, row.right, is_negated});
    if (const BoundId opposite = constraints_.contradiction(bound); opposite != kNoBound) {
      conflict_ = {{bound, 1}, {opposite, 1}};
    } else {
      constraints_.tighten(bound);
    }
  }

  [[nodiscard]] std::vector<SignLemma> lemmas() const {
    std::vector<SignLemma> result;
    for (const Premise& premise : conflict_) {
      const Origin origin = origins_[atom_of(premise.bound)];
      if (origin.right == kOne) continue;
      const SignCondition& left = operands_[origin.left];
      const SignCondition& right = operands_[origin.right];
      const Polynomial first = origin.is_negated ? -left.polynomial : left.polynomial;
      result.push_back(
          {first, right.polynomial, left.relation == Relation::Positive && right.relation == Relation::Positive});
      if (right.relation == Relation::Unknown) result.push_back({-first, -right.polynomial});
    }
    return result;
  }

  const TermTable& terms_;
  Budget& budget_;
  std::uint64_t steps_;
  std::uint64_t last_step_ = budget_.steps() + steps_ / 2;  // half is for making rows
  std::size_t work_ = 0;                                    // not yet counted in steps
  std::vector<SignCondition> operands_;                     // the conditions, and then multipliers and roots of squares
  std::uint32_t conditions_;
  std::vector<Factors> products_;  // in the conditions
  std::set<Term> multiplied_;      // their factors
  std::set<Polynomial> squared_;
  std::vector<Polynomial> differences_;  // and sums, of the two factors of a product
  std::map<Factors, Variable> variables_;
  std::vector<Row> rows_;        // not yet taken
  std::vector<Origin> origins_;  // by atom
  Constraints constraints_;
  Simplex simplex_;
  Premises conflict_;
};

}  // namespace

std::vector<SignLemma> refute_by_products(const TermTable& terms, const Options& options, Budget& budget,
                                          std::vector<SignCondition> conditions, std::uint64_t steps) {
  return Lifting(terms, options, budget, std::move(conditions), steps).run();
}

}  // namespace probant::arithmetic
