#include "solver/theories/arithmetic/integers/rounding.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "solver/theories/arithmetic/integers/reduction.hpp"

namespace probant::arithmetic {

namespace {

constexpr std::size_t kMaxDimensions = 250;
constexpr std::size_t kMaxEntries = 250'000;
/// Multiplications in floating point that cost as much as an exact operation.
constexpr std::uint64_t kFloatsPerUnit = 32;

/// Adds to `inner` the range's bounds, each moved in by the most that rounding can cost. Returns false if they cross.
bool add_shrunk(const Constraints& constraints, Region& region, const Region::Range& range, Constraints& inner) {
  Sum sum;
  Rational margin;
  bool integral = true;
  for (const auto& [parameter, coefficient] : range.expression.free) {
    sum.push_back({static_cast<Variable>(region.position_of(parameter)), coefficient});
    if (constraints.is_integral(parameter)) margin += coefficient.abs() / 2;
    integral &= constraints.is_integral(parameter);
  }
  Rational unit = make_primitive(sum);
  margin /= unit;
  if (sum[0].coefficient.sign() < 0) {
    unit = -unit;
    for (Summand& part : sum) part.coefficient = -part.coefficient;
  }
  const Variable variable = sum.size() == 1 ? sum[0].variable : inner.add_sum(std::move(sum));
  for (const bool upper : {false, true}) {
    const BoundId bound = constraints.current(range.variable, upper == (unit.sign() > 0));
    if (bound == kNoBound) continue;
    DeltaRational limit = (constraints.value(bound) - range.expression.constant) / unit;
    // An integer sum only has to stay short of the next integer.
    if (integral) limit = upper ? DeltaRational(limit.floor() + 1, -1) : DeltaRational(limit.ceil() - 1, 1);
    limit = {upper ? limit.real - margin : limit.real + margin, limit.delta.sign() - (upper ? 0 : 1)};
    const BoundId shrunk = bound_of(inner.add_inequality(variable, limit, sat::Lit(0, false)), upper);
    if (inner.contradiction(shrunk) != kNoBound) return false;
    inner.tighten(shrunk);
  }
  return true;
}

Reduction describe(const Constraints& constraints, Simplex& simplex, const Region& region) {
  Reduction reduction(region.parameters().size());
  for (const Region::Range& range : region.ranges()) {
    Reduction::Vector normal(region.parameters().size());
    Rational modulus;
    for (const Summand& part : range.expression.free) modulus = gcd(modulus, part.coefficient);
    for (const auto& [parameter, coefficient] : range.expression.free) {
      normal[region.position_of(parameter)] = (coefficient / modulus).to_double();
    }
    // Half a step of slack admits no integer point, and puts the current solution strictly inside.
    const Rational value = simplex.value(range.variable).real;
    const auto distance = [&](BoundId bound) {
      if (bound == kNoBound) return std::numeric_limits<double>::infinity();
      return ((constraints.value(bound).real - value) / modulus).abs().to_double() + 0.5;
    };
    reduction.add_slab(std::move(normal), -distance(constraints.lower(range.variable)),
                       distance(constraints.upper(range.variable)));
  }
  return reduction;
}

/// About that of the steps after which a budget calls its observer.
constexpr std::size_t kWorkBetweenPolls = std::size_t{1} << 14;

Rational exactly(double integer) { return static_cast<std::int64_t>(std::clamp(integer, -0x1p62, 0x1p62)); }

}  // namespace

Rounding round_cube(const Constraints& constraints, Region& region, const Options& options, std::uint64_t steps,
                    const WorkWatch& watch) {
  Rounding result;
  Constraints inner;
  for (std::size_t count = region.parameters().size(); count > 0; --count) inner.add_leaf(false);
  for (const Region::Range& range : region.ranges()) {
    result.work += range.expression.free.size();
    if (!add_shrunk(constraints, region, range, inner)) return result;
  }
  Budget budget;
  budget.start({.steps = steps});
  budget.set_observer([&] {
    watch(kWorkBetweenPolls);
    return true;
  });
  Simplex simplex(inner, options, budget);
  Premises conflict;
  if (simplex.check(conflict) && !budget.exhausted()) {
    std::vector<DeltaRational> point;
    for (const Variable parameter : region.parameters()) {
      const DeltaRational value = simplex.value(static_cast<Variable>(point.size()));
      point.push_back(constraints.is_integral(parameter) ? (value + Rational(1, 2)).floor() : value);
    }
    result.found = region.try_point(point);
  }
  result.work += simplex.tableau().work();
  return result;
}

Rounding round_centre(const Constraints& constraints, Simplex& simplex, Region& region, const WorkWatch& watch) {
  Rounding result;
  const std::vector<Variable>& parameters = region.parameters();
  const auto is_integral = [&](Variable parameter) { return constraints.is_integral(parameter); };
  if (parameters.size() > kMaxDimensions || parameters.size() * region.ranges().size() > kMaxEntries ||
      !std::all_of(parameters.begin(), parameters.end(), is_integral)) {
    return result;
  }
  Reduction reduction = describe(constraints, simplex, region);
  const bool reduced = reduction.reduce(watch);
  result.work = reduction.work() / kFloatsPerUnit;
  if (!reduced) return result;
  std::vector<Rational> wholes;
  Reduction::Vector fractions;
  for (const Reduction::Vector& coordinate : reduction.coordinates()) {
    Sum sum;
    for (std::size_t at = 0; at < parameters.size(); ++at) {
      if (coordinate[at] != 0) sum.push_back({parameters[at], exactly(coordinate[at])});
    }
    result.directions.push_back(region.in_leaves(sum));
    const Rational value = region.value(result.directions.back()).real;
    wholes.push_back(value.floor());
    fractions.push_back((value - wholes.back()).to_double());
  }
  const Reduction::Vector steps = reduction.round(fractions);
  std::vector<DeltaRational> point(parameters.size());
  for (std::size_t vector = 0; vector < parameters.size(); ++vector) {
    const Rational times = wholes[vector] + exactly(steps[vector]);
    for (std::size_t at = 0; at < point.size(); ++at)
      point[at].real.add_product(times, exactly(reduction.basis()[vector][at]));
  }
  result.found = region.try_point(point);
  std::reverse(result.directions.begin(), result.directions.end());
  return result;
}

}  // namespace probant::arithmetic
