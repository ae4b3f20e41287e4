#include "solver/theories/arithmetic/nonlinear/one_variable.hpp"

#include <algorithm>
#include <map>

#include "solver/base/algebra/factor.hpp"
#include "solver/base/algebra/roots.hpp"

namespace probant::arithmetic {

namespace {

using algebra::Root;
using algebra::Univariate;

struct UnivariateCondition {
  std::size_t position;
  Univariate polynomial;
  Relation relation;
  std::vector<Root> roots;
};

/// The cells are numbered from the left: the even ones lie between roots, and the odd ones are roots.
class SignTable {
 public:
  /// The conditions are in ascending order of degree.
  SignTable(const TermTable& terms, Term leaf, std::vector<const UnivariateCondition*> conditions, Watch watch)
      : terms_(terms), leaf_(leaf), conditions_(std::move(conditions)), watch_(watch) {
    const auto is_less = [&](const Root* a, const Root* b) { return a->compare(*b, watch) < 0; };
    std::map<const Root*, std::vector<std::size_t>, decltype(is_less)> owners(is_less);
    for (std::size_t row = 0; row < conditions_.size(); ++row) {
      for (const Root& root : conditions_[row]->roots) owners[&root].push_back(row);
    }
    for (const auto& [root, rows] : owners) {
      add_sector(root);
      roots_.push_back(root);
      signs_.push_back(signs_.back());
      for (const std::size_t row : rows) signs_.back()[row] = 0;
    }
    add_sector(nullptr);
    for (std::size_t cell = 0; cell < signs_.size(); ++cell) {
      if (!is_integral() || has_integers(cell)) cells_.push_back(cell);
    }
  }

  /// Conditions that leave no cell, as few as dropping those of high degree gives. None if all leave one.
  [[nodiscard]] std::vector<const UnivariateCondition*> core() const {
    std::vector<std::size_t> failures(signs_.size());
    for (const std::size_t cell : cells_) {
      for (std::size_t row = 0; row < conditions_.size(); ++row) failures[cell] += fails(row, cell) ? 1 : 0;
      if (failures[cell] == 0) return {};
    }
    std::vector<const UnivariateCondition*> needed;
    for (std::size_t row = conditions_.size(); row-- > 0;) {
      if (std::ranges::any_of(cells_, [&](std::size_t cell) { return failures[cell] == 1 && fails(row, cell); })) {
        needed.insert(needed.begin(), conditions_[row]);
        continue;
      }
      for (const std::size_t cell : cells_) failures[cell] -= fails(row, cell) ? 1 : 0;
    }
    return needed;
  }

  /// For conditions that leave no cell.
  ProductLemmas refute() {
    if (is_integral()) {
      for (const std::size_t cell : cells_)
        add_range(conditions_[first_failing(cell, cell)]->polynomial, integers_of(cell));
    } else {
      for (std::size_t root = 0; root < std::max<std::size_t>(roots_.size(), 1); ++root) refute_around(root);
    }
    for (const RangeLemma& range : ranges_) cut_into_pieces(terms_, range, lemmas_.ranges, watch_);
    return std::move(lemmas_);
  }

 private:
  struct Range {
    std::optional<Rational> above;
    std::optional<Rational> up_to;
  };

  void add_sector(const Root* upper) {
    const Rational& inside =
        samples_.emplace_back(simple_between(roots_.empty() ? nullptr : roots_.back(), upper, watch_));
    std::vector<int>& signs = signs_.emplace_back();
    for (const UnivariateCondition* each : conditions_)
      signs.push_back(algebra::value_at(each->polynomial, inside, watch_).sign());
  }

  [[nodiscard]] bool is_integral() const { return terms_.sort(leaf_) == Sort::Int; }

  [[nodiscard]] bool fails(std::size_t row, std::size_t cell) const {
    const Relation relation = conditions_[row]->relation;
    const int sign = signs_[cell][row];
    return sign < 0 || (relation == Relation::Zero && sign > 0) || (relation == Relation::Positive && sign == 0);
  }

  /// The first row that fails on these cells and is 0 on none; or the number of rows.
  [[nodiscard]] std::size_t first_failing(std::size_t first, std::size_t last) const {
    std::size_t row = 0;
    while (row < conditions_.size() && !(fails(row, first) && signs_[(first + last) / 2][row] != 0)) ++row;
    return row;
  }

  [[nodiscard]] Range integers_of(std::size_t cell) const {
    const auto below = [&](const Root* root) {
      const Rational floor = root->floor(watch_);
      return root->compare(floor, watch_) == 0 ? floor - 1 : floor;
    };
    if (cell % 2 == 1) return {below(roots_[cell / 2]), roots_[cell / 2]->floor(watch_)};
    return {cell > 0 ? std::optional(roots_[cell / 2 - 1]->floor(watch_)) : std::nullopt,
            cell / 2 < roots_.size() ? std::optional(below(roots_[cell / 2])) : std::nullopt};
  }

  [[nodiscard]] bool has_integers(std::size_t cell) const {
    const auto [above, up_to] = integers_of(cell);
    return !above || !up_to || *above < *up_to;
  }

  /// For a polynomial that keeps its sign there. It joins a range that ends where this one starts.
  void add_range(const Univariate& polynomial, const Range& range) {
    if (polynomial.size() <= 2) return;
    const Rational inside = range.up_to ? *range.up_to : range.above.value_or(0) + 1;
    Univariate positive = algebra::scaled(polynomial, algebra::value_at(polynomial, inside, watch_).sign());
    for (RangeLemma& known : ranges_) {
      if (known.polynomial != positive || !known.up_to || !range.above) continue;
      if (known.up_to == range.up_to) return;
      if (*known.up_to != *range.above) continue;
      known.up_to = range.up_to;
      return;
    }
    ranges_.push_back({leaf_, std::move(positive), range.above, range.up_to});
  }

  void refute_around(std::size_t root) {
    const Range piece{root > 0 ? std::optional(samples_[root]) : std::nullopt,
                      root + 1 < roots_.size() ? std::optional(samples_[root + 1]) : std::nullopt};
    const std::size_t last = roots_.empty() ? 0 : 2 * root + 2;
    if (const std::size_t row = first_failing(2 * root, last); row < conditions_.size()) {
      return add_range(conditions_[row]->polynomial, piece);
    }
    for (std::size_t row = 0; row < conditions_.size(); ++row) {
      if (!fails(row, 2 * root) && !fails(row, 2 * root + 1) && !fails(row, last)) continue;
      for (const Univariate& factor : factors_of(row)) {
        const int before = algebra::value_at(factor, samples_[root], watch_).sign();
        if (before == algebra::value_at(factor, samples_[root + 1], watch_).sign()) add_range(factor, piece);
      }
    }
  }

  /// The different ones. The first call adds the lemmas that give the sign of the row from theirs.
  const std::vector<Univariate>& factors_of(std::size_t row) {
    const auto [known, is_new] = factors_.try_emplace(row);
    if (!is_new) return known->second;
    Univariate rest = conditions_[row]->polynomial;
    known->second = algebra::irreducible_factors(algebra::squarefree_part(rest, watch_), watch_);
    for (const Univariate& factor : known->second) {
      for (algebra::Division step; (step = algebra::divide(rest, factor, watch_)).remainder.empty();) {
        rest = std::move(step.quotient);
        if (rest.size() > 1) add_all_signs(in_leaf(factor, leaf_), in_leaf(rest, leaf_), lemmas_.signs);
      }
    }
    return known->second;
  }

  const TermTable& terms_;
  Term leaf_;
  std::vector<const UnivariateCondition*> conditions_;
  Watch watch_;
  std::vector<const Root*> roots_;
  std::vector<Rational> samples_;        // between the roots
  std::vector<std::vector<int>> signs_;  // by cell and row
  std::vector<std::size_t> cells_;       // that have a value of the leaf's sort
  std::map<std::size_t, std::vector<Univariate>> factors_;
  std::vector<RangeLemma> ranges_;  // not yet cut
  ProductLemmas lemmas_;
};

}  // namespace

Term only_leaf(const Polynomial& polynomial) {
  const Term leaf = polynomial.empty() || polynomial.rbegin()->first.empty() ? Term() : polynomial.rbegin()->first[0];
  const auto is_power = [&](const auto& part) {
    return part.first.empty() || (part.first.front() == leaf && part.first.back() == leaf);
  };
  return std::ranges::all_of(polynomial, is_power) ? leaf : Term();
}

std::optional<RootRefutation> refute_by_roots(const TermTable& terms, Term leaf,
                                              std::span<const SignCondition> conditions, Watch watch) {
  std::vector<UnivariateCondition> converted;
  converted.reserve(conditions.size());
  for (const auto& [polynomial, relation] : conditions) {
    UnivariateCondition& own = converted.emplace_back(UnivariateCondition{converted.size(), {}, relation, {}});
    for (const auto& [factors, coefficient] : polynomial)
      own.polynomial = algebra::add(own.polynomial, {1}, coefficient, factors.size());
    // So it fails only where a range lemma can say so.
    if (relation == Relation::Positive && terms.sort(leaf) == Sort::Int) {
      own.polynomial = algebra::primitive(algebra::add(own.polynomial, {-1}));
      own.relation = Relation::NotNegative;
    }
    own.roots = algebra::real_roots(own.polynomial, watch);
  }
  std::vector<const UnivariateCondition*> rows;
  rows.reserve(converted.size());
  for (const UnivariateCondition& each : converted) rows.push_back(&each);
  std::ranges::stable_sort(rows, {}, [](const UnivariateCondition* each) { return each->polynomial.size(); });
  rows = SignTable(terms, leaf, rows, watch).core();
  if (rows.empty()) return std::nullopt;
  RootRefutation refutation{SignTable(terms, leaf, rows, watch).refute(), {}};
  for (const UnivariateCondition* each : rows) refutation.used.push_back(each->position);
  return refutation;
}

}  // namespace probant::arithmetic
