#include "solver/engine/portfolio/products/system.hpp"

#include <algorithm>

#include "solver/terms/irrational.hpp"

namespace probant::products {

namespace {

using algebra::Multivariate;
using algebra::NumberField;
using arithmetic::Polynomial;

constexpr std::size_t kMaxCoveredLeaves = 200;  // a covering recurses over them
constexpr std::size_t kMaxGrowth = 16;          // of the monomials of a constraint, by a substitution

std::size_t degree_of(const Polynomial& polynomial) {
  std::size_t degree = 0;
  for (const auto& part : polynomial) degree = std::max(degree, part.first.size());
  return degree;
}

class System {
 public:
  System(const SystemTask& task, std::vector<Constraint> constraints)
      : task_(task), allowance_(task.budget), constraints_(std::move(constraints)) {}

  SystemResult solve() {
    try {
      allowance_.grant(Allowance::kUnlimited);
      use_equalities();
      for (const std::vector<Constraint>& part : parts()) {
        if (!solve_part(part)) return std::move(result_);
      }
      allowance_.grant(Allowance::kUnlimited);
      for (; !solved_.empty(); solved_.pop_back()) assign(solved_.back().first, element_of(solved_.back().second));
      const std::vector<Term> values = make_values(task_.terms, sample_.field, sample_.values);
      for (const auto& [leaf, variable] : variables_) result_.values[leaf] = values[variable];
    } catch (const Allowance::Spent&) {
      result_.kind = SystemResult::Kind::Open;
    }
    return std::move(result_);
  }

 private:
  // Equalities.

  /// The leaf, if there is one, that an equality has only as a monomial of its own. An integer must stay one.
  [[nodiscard]] Term solvable_leaf(const Constraint& constraint) const {
    if (constraint.signs.negative || constraint.signs.positive) return {};
    std::map<Term, std::size_t> counts;
    for (const auto& part : constraint.polynomial) {
      for (const Term leaf : part.first) ++counts[leaf];
    }
    for (const auto& [leaf, count] : counts) {
      if (count != 1 || !constraint.polynomial.contains({leaf})) continue;
      if (task_.terms.sort(leaf) == Sort::Real) return leaf;
      const bool is_integral = arithmetic::is_integral(task_.terms, constraint.polynomial);
      if (is_integral && arithmetic::primitive(constraint.polynomial).at({leaf}).abs() == 1) return leaf;
    }
    return {};
  }

  /// The shortest go first. One is kept if it would make another constraint much longer, or raise its degree beyond its
  /// own.
  void use_equalities() {
    std::ranges::stable_sort(constraints_, {}, [](const Constraint& each) { return each.polynomial.size(); });
    for (std::size_t before = SIZE_MAX; std::exchange(before, solved_.size()) != solved_.size();) {
      for (Constraint& equality : constraints_) {
        watch().note(4 * equality.polynomial.size());
        if (const Term leaf = solvable_leaf(equality); leaf.valid()) substitute(leaf, equality);
      }
    }
  }

  void substitute(Term leaf, const Constraint& equality) {
    Polynomial value;
    arithmetic::add_multiple(value, -equality.polynomial.at({leaf}).inverse(), equality.polynomial);
    value.erase({leaf});
    std::vector<std::pair<Constraint*, Polynomial>> changes;
    for (Constraint& other : constraints_) {
      watch().note(1 + other.polynomial.size() / 4);
      const auto has_leaf = [&](const auto& part) { return std::ranges::binary_search(part.first, leaf); };
      if (std::ranges::none_of(other.polynomial, has_leaf)) continue;
      std::optional<Polynomial> result = arithmetic::substituted(other.polynomial, leaf, value, watch());
      if (!result || result->size() > kMaxGrowth * other.polynomial.size()) return;
      if (degree_of(*result) > std::max(degree_of(other.polynomial), degree_of(value))) return;
      changes.emplace_back(&other, std::move(*result));
    }
    const std::set<Term> premises = equality.premises;
    for (auto& [other, result] : changes) {
      other->polynomial = std::move(result);
      other->premises.insert(premises.begin(), premises.end());
    }
    solved_.emplace_back(leaf, std::move(value));
  }

  // Parts.

  /// The smallest come first, since they fail soonest.
  std::vector<std::vector<Constraint>> parts() {
    std::map<Term, std::vector<std::size_t>> uses;
    for (std::size_t position = 0; position < constraints_.size(); ++position) {
      for (const Term leaf : arithmetic::leaves_of(constraints_[position].polynomial)) uses[leaf].push_back(position);
    }
    std::vector<std::vector<Constraint>> result;
    std::vector<bool> is_taken(constraints_.size());
    for (std::size_t first = 0; first < constraints_.size(); ++first) {
      if (is_taken[first]) continue;
      std::vector<Constraint>& part = result.emplace_back();
      for (std::vector<std::size_t> pending = {first}; !pending.empty();) {
        const std::size_t position = pending.back();
        pending.pop_back();
        if (is_taken[position]) continue;
        is_taken[position] = true;
        for (const Term leaf : arithmetic::leaves_of(part.emplace_back(std::move(constraints_[position])).polynomial)) {
          for (const std::size_t other : std::exchange(uses[leaf], {})) pending.push_back(other);
        }
      }
    }
    std::ranges::stable_sort(result, {}, &std::vector<Constraint>::size);
    return result;
  }

  /// Those of the highest degree get their values first, and so are never projected away.
  static std::vector<Term> order_leaves(const std::vector<Constraint>& part) {
    std::map<Term, std::pair<std::ptrdiff_t, std::size_t>> ranks;
    for (const Constraint& constraint : part) {
      for (const auto& [factors, coefficient] : constraint.polynomial) {
        for (const Term leaf : factors) {
          ranks[leaf].first = std::max(ranks[leaf].first, std::ranges::count(factors, leaf));
          ranks[leaf].second += factors.size() > 1 ? 1 : 0;
        }
      }
    }
    std::vector<Term> leaves;
    leaves.reserve(ranks.size());
    for (const auto& rank : ranks) leaves.push_back(rank.first);
    std::ranges::stable_sort(leaves, std::greater(), [&](Term leaf) { return ranks[leaf]; });
    return leaves;
  }

  bool solve_part(const std::vector<Constraint>& part) {
    const std::vector<Term> leaves = order_leaves(part);
    std::map<Term, Rational> point;
    for (const Term leaf : leaves) point[leaf] = task_.hint(leaf);
    const auto holds = [&](const Constraint& constraint) {
      return constraint.signs.allow(arithmetic::value_at(constraint.polynomial, task_.hint).sign());
    };
    if (!std::ranges::all_of(part, holds)) {
      if (leaves.empty()) return fail(SystemResult::Kind::Refuted, part);
      if (const std::optional<bool> is_solved = try_covering(part, leaves)) return *is_solved;
      if (!try_jumps(part, point)) return fail(SystemResult::Kind::Open, part);
    }
    for (const auto& [leaf, value] : point) assign(leaf, algebra::constant(value));
    return true;
  }

  bool fail(SystemResult::Kind kind, std::span<const Constraint> constraints) {
    result_.kind = kind;
    for (const Constraint& each : constraints) result_.premises.insert(each.premises.begin(), each.premises.end());
    return false;
  }

  /// None if it has not come to an end.
  std::optional<bool> try_covering(const std::vector<Constraint>& part, const std::vector<Term>& leaves) {
    if (task_.options.product_coverings == 0 || leaves.size() > kMaxCoveredLeaves) return std::nullopt;
    std::map<Term, std::size_t> variables;
    for (const Term leaf : leaves) variables.emplace(leaf, sample_.values.size() + variables.size());
    try {
      allowance_.grant(task_.steps);
      std::vector<CoveringConstraint> constraints;
      constraints.reserve(part.size());
      for (const Constraint& each : part) constraints.push_back({convert(each.polynomial, variables), each.signs});
      const std::set<std::size_t> core =
          extend_by_covering(sample_, sample_.values.size() + leaves.size(), constraints, watch());
      for (const std::size_t position : core) fail(SystemResult::Kind::Refuted, {&part[position], 1});
      result_.coverings += core.empty() ? 1 : 0;
      variables_.merge(variables);
      return core.empty();
    } catch (const Allowance::Spent&) {
      return std::nullopt;
    } catch (const FieldTooLarge&) {
      return std::nullopt;
    }
  }

  bool try_jumps(const std::vector<Constraint>& part, std::map<Term, Rational>& point) {
    if (task_.options.product_jumps == 0) return false;
    try {
      allowance_.grant(task_.steps);
      jump_between_cells(part, point, task_.random, watch());
      ++result_.jumps;
      return true;
    } catch (const Allowance::Spent&) {
      return false;
    }
  }

  // Values.

  Multivariate convert(const Polynomial& polynomial, const std::map<Term, std::size_t>& variables) {
    Multivariate sum;
    for (const auto& [factors, coefficient] : polynomial) {
      Multivariate product = Multivariate::of(1);
      for (const Term leaf : factors) {
        product = multiply(product, Multivariate::of_variable(static_cast<int>(variables.at(leaf))), watch());
      }
      sum = add(std::move(sum), product, coefficient, watch());
    }
    return sum;
  }

  void assign(Term leaf, NumberField::Element value) {
    variables_[leaf] = sample_.values.size();
    sample_.values.push_back(std::move(value));
  }

  NumberField::Element element_of(const Polynomial& polynomial) {
    NumberField::Element sum;
    for (const auto& [factors, coefficient] : polynomial) {
      NumberField::Element product = {1};
      for (const Term leaf : factors) {
        if (!variables_.contains(leaf)) assign(leaf, algebra::constant(task_.hint(leaf)));
        product = sample_.field.times(product, sample_.values[variables_.at(leaf)]);
      }
      sum = algebra::add(std::move(sum), product, coefficient);
    }
    return sum;
  }

  [[nodiscard]] Watch watch() const { return allowance_.watch(); }

  const SystemTask& task_;
  Allowance allowance_;
  std::vector<Constraint> constraints_;
  std::vector<std::pair<Term, Polynomial>> solved_;  // each has only leaves that are solved later, or not at all
  Sample sample_{NumberField(watch())};
  std::map<Term, std::size_t> variables_;  // of the leaves that have a value in the sample
  SystemResult result_{SystemResult::Kind::Solved};
};

}  // namespace

SystemResult solve_system(const SystemTask& task, std::vector<Constraint> constraints) {
  return System(task, std::move(constraints)).solve();
}

}  // namespace probant::products
