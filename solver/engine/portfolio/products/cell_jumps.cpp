// A move takes a constraint that fails, and one of its leaves. With all other leaves fixed, the roots of the
// constraints cut the line into cells, and the leaf goes to the cell in which the constraints that fail weigh least.
// Where no move gains, those get heavier, and now and then a leaf takes a random step.
#include <algorithm>

#include "solver/engine/portfolio/products/system.hpp"

namespace probant::products {

namespace {

using algebra::Root;
using algebra::Univariate;

constexpr std::size_t kLeavesInAMove = 4;
constexpr std::uint32_t kStallsPerRandomStep = 4;

class CellJumps {
 public:
  CellJumps(std::span<const Constraint> constraints, std::map<Term, Rational>& point, Random& random, Watch watch)
      : constraints_(constraints), point_(point), random_(random), watch_(watch), weights_(constraints.size(), 1) {
    for (std::size_t position = 0; position < constraints.size(); ++position) {
      for (const Term leaf : arithmetic::leaves_of(constraints[position].polynomial)) uses_[leaf].push_back(position);
      update(position);
    }
  }

  void run() {
    while (!failing_.empty()) {
      const std::size_t target = *std::next(failing_.begin(), below(failing_.size()));
      const std::set<Term> all = arithmetic::leaves_of(constraints_[target].polynomial);
      std::vector<Term> leaves(all.begin(), all.end());
      watch_.note(failing_.size() + constraints_[target].polynomial.size());
      std::optional<Move> best;
      for (std::size_t tried = 0; tried < std::min(kLeavesInAMove, leaves.size()); ++tried) {
        std::swap(leaves[tried], leaves[tried + below(leaves.size() - tried)]);
        find_moves(leaves[tried], target, best);
      }
      if (best && best->gain > 0) {
        set(best->leaf, best->value);
        continue;
      }
      for (const std::size_t position : failing_) ++weights_[position];
      if (best && random_.below(kStallsPerRandomStep) != 0) continue;
      const Rational step(static_cast<std::int64_t>(random_.below(9)) - 4, std::int64_t{1} << random_.below(4));
      set(leaves[0], (random_.coin() ? point_[leaves[0]].round() : 0) + step);
    }
  }

 private:
  struct Move {
    Term leaf;
    Rational value;
    std::int64_t gain;
  };

  std::uint32_t below(std::size_t bound) { return random_.below(static_cast<std::uint32_t>(bound)); }

  /// With all leaves but this one at their values.
  [[nodiscard]] Univariate restricted(std::size_t position, Term kept) const {
    Univariate result;
    for (const auto& [factors, coefficient] : constraints_[position].polynomial) {
      Rational product = coefficient;
      for (const Term leaf : factors) {
        if (leaf != kept) product *= point_.at(leaf);
      }
      watch_.note(2 + factors.size() * algebra::effort(product));
      result = algebra::add(std::move(result), {1}, product, std::ranges::count(factors, kept));
    }
    return algebra::primitive(std::move(result));
  }

  [[nodiscard]] bool holds(std::size_t position, const Univariate& polynomial, const Rational& value) const {
    return constraints_[position].signs.allow(algebra::value_at(polynomial, value, watch_).sign());
  }

  void update(std::size_t position) {
    holds(position, restricted(position, Term()), 0) ? void(failing_.erase(position)) : void(failing_.insert(position));
  }

  void set(Term leaf, const Rational& value) {
    point_[leaf] = value;
    for (const std::size_t position : uses_[leaf]) update(position);
  }

  /// A value in each cell, and the roots that are rational.
  [[nodiscard]] std::vector<Rational> samples(const std::map<std::size_t, Univariate>& polynomials) const {
    std::vector<Root> roots;
    std::vector<Rational> values;
    for (const auto& [position, polynomial] : polynomials) {
      for (Root& root : polynomial.empty() ? std::vector<Root>() : algebra::real_roots(polynomial, watch_)) {
        const Signs signs = constraints_[position].signs;
        if (signs.negative || signs.positive ? root.is_exact() : root.is_rational(watch_)) values.push_back(root.low());
        roots.push_back(std::move(root));
      }
    }
    std::ranges::sort(roots, [&](const Root& a, const Root& b) { return a.compare(b, watch_) < 0; });
    for (std::size_t next = 0; next <= roots.size(); ++next) {
      const Root* const lower = next > 0 ? &roots[next - 1] : nullptr;
      const Root* const upper = next < roots.size() ? &roots[next] : nullptr;
      if (lower != nullptr && upper != nullptr && lower->compare(*upper, watch_) == 0) continue;
      values.push_back(simple_between(lower, upper, watch_));
    }
    return values;
  }

  /// Among those that make the target hold. Of two that gain the same, it keeps the shorter value.
  void find_moves(Term leaf, std::size_t target, std::optional<Move>& best) {
    std::map<std::size_t, Univariate> polynomials;
    for (const std::size_t position : uses_[leaf]) polynomials[position] = restricted(position, leaf);
    for (Rational& value : samples(polynomials)) {
      if (!holds(target, polynomials[target], value)) continue;
      std::int64_t gain = 0;
      for (const auto& [position, polynomial] : polynomials) {
        gain +=
            weights_[position] * ((failing_.contains(position) ? 1 : 0) - (holds(position, polynomial, value) ? 0 : 1));
      }
      if (!best || gain > best->gain || (gain == best->gain && value.denominator() < best->value.denominator())) {
        best = {leaf, std::move(value), gain};
      }
    }
  }

  std::span<const Constraint> constraints_;
  std::map<Term, Rational>& point_;
  Random& random_;
  Watch watch_;
  std::vector<std::int64_t> weights_;
  std::map<Term, std::vector<std::size_t>> uses_;
  std::set<std::size_t> failing_;
};

}  // namespace

void jump_between_cells(std::span<const Constraint> constraints, std::map<Term, Rational>& point, Random& random,
                        Watch watch) {
  CellJumps(constraints, point, random, watch).run();
}

}  // namespace probant::products
