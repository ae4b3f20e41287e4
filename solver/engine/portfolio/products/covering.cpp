#include "solver/engine/portfolio/products/covering.hpp"

#include <algorithm>
#include <deque>
#include <map>

namespace probant::products {

namespace {

using algebra::Multivariate;
using algebra::NumberField;
using algebra::Root;
using Projected = const Multivariate*;

constexpr std::size_t kMaxFieldDegree = 64;

struct ByValue {
  bool operator()(Projected a, Projected b) const { return a != b && *a < *b; }
};

/// Why a value fails: the constraints, and polynomials whose signs make it so.
struct Reason {
  std::set<std::size_t> constraints;
  std::set<Projected, ByValue> polynomials;
  bool is_strict = true;
};

/// Keeps each polynomial once, with what has been computed of it.
class Projections {
 public:
  explicit Projections(Watch watch) : watch_(watch) {}

  void add_parts(const Multivariate& polynomial, Reason& reason) {
    if (polynomial.is_number()) return;
    auto known = parts_.find(polynomial);
    if (known == parts_.end()) known = parts_.emplace(polynomial, parts_of(polynomial)).first;
    reason.polynomials.insert(known->second.begin(), known->second.end());
  }

  /// That of a polynomial with itself stands for its discriminant.
  void add_resultant(Projected a, Projected b, Reason& reason) {
    const std::pair key = std::minmax(a, b, ByValue());
    auto known = resultants_.find(key);
    if (known == resultants_.end()) {
      known = resultants_.emplace(key, parts_of(resultant(*a, a == b ? derivative(*a, watch_) : *b, watch_))).first;
    }
    reason.polynomials.insert(known->second.begin(), known->second.end());
  }

 private:
  std::vector<Projected> parts_of(const Multivariate& polynomial) {
    std::vector<Projected> parts;
    for (Multivariate& part : split(polynomial, watch_)) parts.push_back(&*all_.insert(std::move(part)).first);
    return parts;
  }

  Watch watch_;
  std::set<Multivariate> all_;
  std::map<Multivariate, std::vector<Projected>> parts_;
  std::map<std::pair<Projected, Projected>, std::vector<Projected>> resultants_;
};

/// The values of one variable, above a sample of those before it.
class Line {
 public:
  struct End {
    const Root* root = nullptr;  // null if there is no end
    Projected polynomial = nullptr;
    bool is_closed = false;
  };

  Line(const Sample& sample, Projections& projections, Watch watch)
      : sample_(sample), variable_(static_cast<int>(sample.values.size())), projections_(projections), watch_(watch) {}

  /// Excludes the values at which a constraint on this variable fails.
  void restrict(const CoveringConstraint& constraint, std::size_t position) {
    Reason reason{{position}, {}, !constraint.signs.zero};
    projections_.add_parts(constraint.polynomial, reason);
    const NumberField::Polynomial here = partial_value(constraint.polynomial, sample_.field, sample_.values);
    std::vector<const Root*> roots;
    for (const Projected part : reason.polynomials) {
      for (const Root& root : roots_of(part)) roots.push_back(&root);
    }
    std::ranges::sort(roots, [&](const Root* a, const Root* b) { return a->compare(*b, watch_) < 0; });
    for (std::size_t next = 0; next <= roots.size(); ++next) {
      const Root* const upper = next < roots.size() ? roots[next] : nullptr;
      const Rational inside = simple_between(next > 0 ? roots[next - 1] : nullptr, upper, watch_);
      if (!constraint.signs.allow(sample_.field.sign(sample_.field.value_at(here, algebra::constant(inside))))) {
        exclude(Root(inside), reason);
      }
      if (upper != nullptr && !constraint.signs.zero) exclude(*upper, reason);
    }
  }

  /// Excludes the interval around the value in which no polynomial of the reason changes its sign.
  void exclude(const Root& value, Reason reason) {
    End lower;
    End upper;
    for (const Projected polynomial : reason.polynomials) {
      for (const Root& root : roots_of(polynomial)) {
        const int side = root.compare(value, watch_);
        const End end{&root, polynomial, side == 0 || reason.is_strict};
        if (side <= 0 && (lower.root == nullptr || root.compare(*lower.root, watch_) > 0)) lower = end;
        if (side >= 0 && (upper.root == nullptr || root.compare(*upper.root, watch_) < 0)) upper = end;
      }
    }
    const auto place = std::ranges::find_if(cells_, [&](const Cell& cell) { return passes(lower, cell.lower, -1); });
    cells_.insert(place, {lower, upper, std::move(reason)});
  }

  /// A value that is not excluded, with the polynomial that it is a root of if it is no rational.
  std::optional<End> choose() {
    std::optional<Rational> simplest;
    std::optional<End> point;
    const auto consider = [&](const Root* lower, const Root* upper) {
      Rational value = simple_between(lower, upper, watch_);
      const auto size = [](const Rational& x) { return x.numerator().abs() + x.denominator(); };
      if (!simplest || size(value) < size(*simplest)) simplest = std::move(value);
    };
    const End* reach = nullptr;
    for (const Cell& cell : cells_) {
      if (reach != nullptr && reach->root == nullptr) break;
      if (has_gap(reach, cell.lower)) {
        if (reach == nullptr || reach->root->compare(*cell.lower.root, watch_) < 0) {
          consider(reach != nullptr ? reach->root : nullptr, cell.lower.root);
        } else if (!point || !point->root->is_rational(watch_)) {
          point = *reach;
        }
      }
      if (reach == nullptr || passes(cell.upper, *reach, 1)) reach = &cell.upper;
    }
    if (reach == nullptr || reach->root != nullptr) consider(reach != nullptr ? reach->root : nullptr, nullptr);
    return simplest ? End{&chosen_.emplace_back(*simplest)} : point;
  }

  [[nodiscard]] Sample extended(const End& choice) const {
    Sample result = sample_;
    watch_.note(2 * result.values.size());
    if (choice.root->is_exact()) {
      result.values.push_back(algebra::constant(choice.root->low()));
      return result;
    }
    // Where two curves meet, what they share is mostly linear, and needs no wider field.
    NumberField::Polynomial here = partial_value(*choice.polynomial, sample_.field, sample_.values);
    const auto is_chosen = [&](const Root& root) { return root.compare(*choice.root, watch_) == 0; };
    for (const auto& [other, roots] : roots_) {
      if (here.size() == 2 || sample_.field.degree() == 1 || std::ranges::none_of(roots, is_chosen)) continue;
      here = sample_.field.gcd(std::move(here), partial_value(*other, sample_.field, sample_.values));
    }
    if (here.size() > 2 && sample_.field.degree() * (here.size() - 1) > kMaxFieldDegree) throw FieldTooLarge();
    NumberField::Extension extension = sample_.field.adjoin(here, *choice.root);
    result.field = std::move(extension.field);
    for (NumberField::Element& value : result.values) value = result.field.value_at(value, extension.old_generator);
    result.values.push_back(std::move(extension.root));
    return result;
  }

  /// Once all is excluded: why the sample fails. It takes the fewest cells that cover the line.
  Reason explain(bool projects) {
    Reason reason;
    const Cell* last = nullptr;
    for (auto cell = cells_.begin(); last == nullptr || last->upper.root != nullptr;) {
      const Cell* best = &*cell;
      for (; cell != cells_.end() && !has_gap(last != nullptr ? &last->upper : nullptr, cell->lower); ++cell) {
        if (passes(cell->upper, best->upper, 1)) best = &*cell;
      }
      reason.constraints.insert(best->reason.constraints.begin(), best->reason.constraints.end());
      reason.is_strict = reason.is_strict && best->reason.is_strict;
      if (projects) project(*best, last, reason);
      last = best;
    }
    return reason;
  }

 private:
  struct Cell {
    End lower;
    End upper;
    Reason reason;
  };

  const std::vector<Root>& roots_of(Projected polynomial) {
    const auto [known, is_new] = roots_.try_emplace(polynomial);
    if (is_new && polynomial->variable == variable_) {
      const NumberField::Polynomial here = partial_value(*polynomial, sample_.field, sample_.values);
      if (!here.empty()) known->second = sample_.field.real_roots(here);
    }
    watch_.note(1 + known->second.size());
    return known->second;
  }

  /// Whether the first reaches further than the second, upwards for the direction 1 and downwards for −1.
  [[nodiscard]] bool passes(const End& first, const End& second, int direction) const {
    if (first.root == nullptr || second.root == nullptr) return second.root != nullptr;
    const int order = first.root->compare(*second.root, watch_) * direction;
    return order > 0 || (order == 0 && first.is_closed && !second.is_closed);
  }

  /// `reach` is null at the start of the line.
  [[nodiscard]] bool has_gap(const End* reach, const End& lower) const {
    if (lower.root == nullptr || reach == nullptr) return lower.root != nullptr;
    const int order = reach->root->compare(*lower.root, watch_);
    return order < 0 || (order == 0 && !reach->is_closed && !lower.is_closed);
  }

  /// Adds polynomials whose signs keep the roots of the cell in existence and in their order.
  void project(const Cell& cell, const Cell* before, Reason& reason) {
    const auto keep_apart = [&](Projected a, Projected b) {
      if (a != b) projections_.add_resultant(a, b, reason);
    };
    if (before != nullptr && cell.lower.root != nullptr) keep_apart(before->upper.polynomial, cell.lower.polynomial);
    for (const Projected polynomial : cell.reason.polynomials) {
      if (polynomial->variable != variable_) {
        reason.polynomials.insert(polynomial);
        continue;
      }
      if (polynomial->degree() > 1) projections_.add_resultant(polynomial, polynomial, reason);
      for (std::size_t i = polynomial->coefficients.size(); i-- > 0;) {
        projections_.add_parts(polynomial->coefficients[i], reason);
        if (!value_at(polynomial->coefficients[i], sample_.field, sample_.values).empty()) break;
      }
      const std::vector<Root>& roots = roots_of(polynomial);
      if (roots.empty()) continue;
      if (cell.lower.root != nullptr && roots.front().compare(*cell.lower.root, watch_) <= 0) {
        keep_apart(polynomial, cell.lower.polynomial);
      }
      if (cell.upper.root != nullptr && roots.back().compare(*cell.upper.root, watch_) >= 0) {
        keep_apart(polynomial, cell.upper.polynomial);
      }
    }
  }

  const Sample& sample_;
  int variable_;
  Projections& projections_;
  Watch watch_;
  std::map<Projected, std::vector<Root>, ByValue> roots_;
  std::deque<Root> chosen_;
  std::vector<Cell> cells_;  // that are excluded, by their lower ends
};

class Covering {
 public:
  Covering(std::size_t first, std::size_t variables, std::span<const CoveringConstraint> constraints, Watch watch)
      : first_(first), variables_(variables), constraints_(constraints), watch_(watch), projections_(watch) {}

  /// Returns none if it has replaced the sample by a solution.
  std::optional<Reason> extend(Sample& sample) {
    const std::size_t variable = sample.values.size();
    if (variable == variables_) return std::nullopt;
    Line line(sample, projections_, watch_);
    for (std::size_t position = 0; position < constraints_.size(); ++position) {
      if (std::cmp_equal(constraints_[position].polynomial.variable, variable)) {
        line.restrict(constraints_[position], position);
      }
    }
    while (const std::optional<Line::End> choice = line.choose()) {
      Sample next = line.extended(*choice);
      std::optional<Reason> reason = extend(next);
      if (!reason) {
        sample = std::move(next);
        return std::nullopt;
      }
      line.exclude(*choice->root, std::move(*reason));
    }
    return line.explain(variable > first_);
  }

 private:
  std::size_t first_;
  std::size_t variables_;
  std::span<const CoveringConstraint> constraints_;
  Watch watch_;
  Projections projections_;
};

}  // namespace

std::set<std::size_t> extend_by_covering(Sample& sample, std::size_t variables,
                                         std::span<const CoveringConstraint> constraints, Watch watch) {
  std::optional<Reason> reason = Covering(sample.values.size(), variables, constraints, watch).extend(sample);
  return reason ? std::move(reason->constraints) : std::set<std::size_t>();
}

}  // namespace probant::products
