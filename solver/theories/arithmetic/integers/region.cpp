#include "solver/theories/arithmetic/integers/region.hpp"

#include <algorithm>
#include <numeric>

namespace probant::arithmetic {

namespace {

/// Beyond this effort in one start, further equalities stay unsolved, as ranges of one value.
constexpr std::uint64_t kMaxWork = 4'000'000;

}  // namespace

Variable Region::root(Variable leaf) {
  while (parents_[leaf] != leaf) leaf = parents_[leaf] = parents_[parents_[leaf]];
  return leaf;
}

/// A fixed leaf connects nothing, but belongs to each part that mentions it.
void Region::collect(Span<Variable> fractional) {
  const std::uint32_t count = constraints_.variable_count();
  parents_.resize(count);
  std::iota(parents_.begin(), parents_.end(), 0);
  for (Variable variable = 0; variable < count; ++variable) {
    if (constraints_.is_free(variable)) continue;
    for (const Summand& part : constraints_.sum(variable)) {
      if (!constraints_.is_fixed(part.variable)) parents_[root(part.variable)] = root(variable);
    }
    work_ += constraints_.sum(variable).size() / 4;
  }
  std::vector<bool> wanted(count);
  for (const Variable leaf : fractional) wanted[root(leaf)] = true;
  for (Variable variable = count; variable-- > 0;) {
    if (!wanted[root(variable)]) continue;
    for (const Summand& part : constraints_.sum(variable)) wanted[root(part.variable)] = true;
  }
  leaves_.clear();
  bounded_.clear();
  for (Variable variable = 0; variable < count; ++variable) {
    if (!wanted[root(variable)]) continue;
    if (constraints_.is_leaf(variable)) leaves_.push_back(variable);
    if (!constraints_.is_free(variable)) bounded_.push_back(variable);
  }
  work_ += count / 4;
}

std::optional<Cut> Region::solve_equalities(Span<Variable> fractional) {
  collect(fractional);
  lattice_.clear();
  ranges_.clear();
  parameters_.clear();
  const auto fixed_end = std::stable_partition(bounded_.begin(), bounded_.end(),
                                               [&](Variable other) { return constraints_.is_fixed(other); });
  // Short equalities first, for less fill and shorter conflicts.
  std::stable_sort(bounded_.begin(), fixed_end,
                   [&](Variable a, Variable b) { return constraints_.sum(a).size() < constraints_.sum(b).size(); });
  most_work_ = work() + kMaxWork;
  auto next = bounded_.begin();
  for (; next != fixed_end && work() < most_work_; ++next) {
    Range range{*next, lattice_.express(*next)};
    const Rational& value = constraints_.value(constraints_.lower(*next)).real;
    const Rational modulus = lattice_.modulus(range.expression);
    if (!modulus.is_zero() && !((value - range.expression.constant) / modulus).is_integer()) {
      return round_bound(range, modulus, true);
    }
    lattice_.fix(*next, std::move(range.expression), value);
  }
  for (; next != bounded_.end(); ++next) {
    Lattice::Expression expression = lattice_.express(*next);
    if (!expression.free.empty()) ranges_.push_back({*next, std::move(expression)});
  }
  std::copy_if(leaves_.begin(), leaves_.end(), std::back_inserter(parameters_),
               [&](Variable leaf) { return lattice_.is_free(leaf); });
  return std::nullopt;
}

/// A fixed integer whose coefficient is a multiple of the modulus leaves the residue as it is, whatever its value. So
/// it joins the free part, and its equality stays out of the clause.
Region::Residue Region::residue_of(const Lattice::Expression& expression, const Rational& modulus) {
  const auto is_multiple = [&](const Summand& part) {
    return constraints_.is_integral(part.variable) && (part.coefficient / modulus).is_integer();
  };
  Sum free = expression.free;
  Sum fixed;
  for (const Summand& part : expression.fixed) (is_multiple(part) ? free : fixed).push_back(part);
  Residue residue{lattice_.in_leaves(free), {}, 0};
  for (const Summand& part : lattice_.in_equalities(std::move(fixed))) {
    if (is_multiple(part)) {
      constraints_.expand(part.variable, part.coefficient, residue.multiple);
    } else {
      residue.equalities.push_back(part);
      residue.value.add_product(part.coefficient, constraints_.value(constraints_.lower(part.variable)).real);
    }
  }
  combine(residue.multiple);
  return residue;
}

/// With ±x = modulus · q + (a sum of fixed variables), the bound on x rounds the integer q, and q then bounds x.
Cut Region::round_bound(const Range& range, const Rational& modulus, bool upper) {
  const Rational sign = upper ? 1 : -1;
  const BoundId bound = constraints_.current(range.variable, upper);
  Residue residue = residue_of(range.expression, modulus);
  Cut cut;
  cut.split.sum = std::move(residue.multiple);
  for (Summand& part : cut.split.sum) part.coefficient *= sign / modulus;
  cut.split.limit = ((constraints_.value(bound) - residue.value) * (sign / modulus)).floor();
  cut.above = {{{bound, 1}}, modulus, false};
  cut.below.weight = modulus;
  for (const auto& [variable, factor] : residue.equalities) {
    const bool rises = (factor.sign() > 0) == upper;
    cut.above.premises.push_back({constraints_.current(variable, !rises), factor.abs()});
    cut.below.premises.push_back({constraints_.current(variable, rises), factor.abs()});
  }
  const Rational limit = cut.split.limit * modulus + sign * residue.value;
  const BoundId opposite = constraints_.current(range.variable, !upper);
  if (constraints_.violates(limit * sign, opposite)) {
    cut.below.premises.push_back({opposite, 1});
  } else {
    cut.claim = Inequality{{}, limit};
    constraints_.expand(range.variable, sign, cut.claim->sum);
  }
  return cut;
}

std::vector<Cut> Region::tighten_bounds() {
  std::vector<Cut> cuts;
  for (const Range& range : ranges_) {
    const Rational modulus = lattice_.modulus(range.expression);
    if (modulus.is_zero() || (modulus == 1 && constraints_.is_integral(range.variable))) continue;
    const DeltaRational steps = (simplex_.value(range.variable) - range.expression.constant) / modulus;
    for (const bool upper : {false, true}) {
      const Rational next = (upper ? steps.ceil() : steps.floor()) * modulus + range.expression.constant;
      if (!constraints_.violates(next, constraints_.current(range.variable, upper))) continue;
      Cut cut = round_bound(range, modulus, upper);
      if (!cut.claim) return {std::move(cut)};
      cuts.push_back(std::move(cut));
    }
  }
  return cuts;
}

std::optional<Sum> Region::separate_face() {
  // Bounds of the input tend to come before those of branches and cuts, and give smaller sums.
  for (const Range& range : ranges_) {
    if (work() >= most_work_) break;
    const DeltaRational value = simplex_.value(range.variable);
    const auto meets = [&](BoundId bound) { return bound != kNoBound && constraints_.value(bound) == value; };
    if (!meets(constraints_.lower(range.variable)) && !meets(constraints_.upper(range.variable))) continue;
    Lattice::Expression expression = lattice_.express(range.variable);
    const Rational modulus = lattice_.modulus(expression);
    if (!modulus.is_zero() && !((value.real - expression.constant) / modulus).is_integer()) {
      Sum sum = lattice_.in_leaves(expression.free);
      make_primitive(sum);
      return sum;
    }
    lattice_.fix(range.variable, std::move(expression), value.real);
  }
  return std::nullopt;
}

std::size_t Region::position_of(Variable parameter) const {
  return std::lower_bound(parameters_.begin(), parameters_.end(), parameter) - parameters_.begin();
}

DeltaRational Region::value(const Sum& leaves) {
  DeltaRational total;
  for (const Summand& part : leaves) total.add_product(part.coefficient, simplex_.value(part.variable));
  return total;
}

bool Region::try_point(const std::vector<DeltaRational>& values) {
  const auto evaluate = [&](const Lattice::Expression& expression) {
    DeltaRational total = expression.constant;
    for (const Summand& part : expression.free) total.add_product(part.coefficient, values[position_of(part.variable)]);
    return total;
  };
  for (const Range& range : ranges_) {
    const DeltaRational value = evaluate(range.expression);
    for (const bool upper : {false, true}) {
      if (constraints_.violates(value, constraints_.current(range.variable, upper))) return false;
    }
  }
  std::vector<DeltaRational> point(constraints_.variable_count());
  for (Variable variable = 0; variable < point.size(); ++variable) {
    if (constraints_.is_leaf(variable)) point[variable] = simplex_.value(variable);
  }
  for (const Variable leaf : leaves_) point[leaf] = evaluate(lattice_.express(leaf));
  simplex_.jump(point);
  return true;
}

}  // namespace probant::arithmetic
