#include "solver/theories/arithmetic/integers/integer_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solver/theories/arithmetic/integers/gomory.hpp"
#include "solver/theories/arithmetic/integers/patching.hpp"
#include "solver/theories/arithmetic/integers/rounding.hpp"

namespace probant::arithmetic {

namespace {

/// Waits, in checks.
constexpr std::uint64_t kMaxSolvingWait = 50;
constexpr std::uint64_t kMinRoundingWait = 20;
constexpr std::uint64_t kCutPeriod = 4;
constexpr std::uint64_t kFacePeriod = 3;
constexpr std::size_t kCutsAtOnce = 2;
/// Summands that count as a step of the budget.
constexpr std::uint64_t kSummandsPerStep = 1024;
constexpr std::uint64_t kCubeSteps = 2000;
/// Sums with larger coefficients slow every later pivot by more than they help.
constexpr double kMaxCutCoefficient = 1000;
constexpr double kMaxFaceCoefficient = 10000;
/// Leaves with more values than this count as unbounded.
constexpr double kWide = 1024;

double largest_coefficient(const Sum& sum) {
  double largest = 0;
  for (const Summand& part : sum) largest = std::max(largest, std::abs(part.coefficient.to_double()));
  return largest;
}

}  // namespace

IntegerSearch::IntegerSearch(Context& context, Constraints& constraints, Encoder& encoder, Lemmas& lemmas,
                             Simplex& simplex)
    : context_(context),
      constraints_(constraints),
      simplex_(simplex),
      splits_(context, constraints, encoder, lemmas),
      region_(constraints, simplex, context.terms.work_watch()),
      random_(context.options.seed) {}

bool IntegerSearch::check() {
  find_fractional();
  if (fractional_.empty()) return true;
  ++checks_;
  context_.budget.spend();
  if (patch_all()) return true;
  if (test_divisibility()) return false;
  if (const Outcome outcome = use_lattice(); outcome != Outcome::Nothing) return outcome == Outcome::Integral;
  if (!add_cuts() && !branch_on_direction()) branch_on_leaf();
  return false;
}

void IntegerSearch::find_fractional() {
  fractional_.clear();
  for (Variable variable = 0; variable < constraints_.variable_count(); ++variable) {
    if (constraints_.is_integral(variable) && constraints_.is_leaf(variable) && !simplex_.is_integer(variable)) {
      fractional_.push_back(variable);
    }
  }
}

bool IntegerSearch::patch_all() {
  if (checks_ < patching_.next) return false;
  for (const Variable leaf : fractional_) {
    if (!simplex_.is_integer(leaf) && patch(constraints_, simplex_, leaf)) ++patches_;
  }
  std::erase_if(fractional_, [&](Variable leaf) { return simplex_.is_integer(leaf); });
  patching_.record(checks_, fractional_.empty());
  return fractional_.empty();
}

bool IntegerSearch::test_divisibility() {
  for (const Variable leaf : fractional_) {
    std::optional<Cut> cut = divisibility_conflict(constraints_, simplex_.tableau(), simplex_.tableau().row_of(leaf));
    if (!cut) continue;
    splits_.add(std::move(*cut));
    ++conflicts_;
    return true;
  }
  return false;
}

/// Spends this work and the region's latest, and returns the number of checks that would have cost as much.
std::uint64_t IntegerSearch::charge(std::uint64_t work) {
  work += region_.work() - std::exchange(charged_, region_.work());
  context_.budget.spend(work / kSummandsPerStep);
  return work / (kSummandsPerStep + simplex_.tableau().work() / (checks_ + kMinRoundingWait));
}

IntegerSearch::Outcome IntegerSearch::use_lattice() {
  if (context_.options.lattice == 0) return Outcome::Nothing;
  if (checks_ < std::min({solving_.next, rounding_.next, separating_.next})) return Outcome::Nothing;
  if (tighten()) return Outcome::Told;
  if (checks_ >= rounding_.next && round()) return Outcome::Integral;
  return checks_ >= separating_.next && branch_on_face() ? Outcome::Told : Outcome::Nothing;
}

bool IntegerSearch::tighten() {
  std::vector<Cut> cuts;
  if (std::optional<Cut> conflict = region_.solve_equalities(fractional_)) {
    cuts.push_back(std::move(*conflict));
  } else {
    cuts = region_.tighten_bounds();
  }
  solving_.record(checks_, !cuts.empty(), charge(0), kMaxSolvingWait);
  for (Cut& cut : cuts) {
    ++(cut.claim ? tightenings_ : conflicts_);
    splits_.add(std::move(cut));
  }
  return !cuts.empty();
}

bool IntegerSearch::round() {
  Rounding result = round_centre(constraints_, simplex_, region_, context_.terms.work_watch());
  directions_ = std::move(result.directions);
  const std::uint64_t work = result.work;
  result.work = 0;
  if (!result.found && context_.options.cube_test != 0) {
    result = round_cube(constraints_, region_, context_.options, kCubeSteps, context_.terms.work_watch());
  }
  rounding_.record(checks_, result.found, kMinRoundingWait + charge(work + result.work));
  roundings_ += result.found ? 1 : 0;
  return result.found;
}

/// Reduced coordinates do this better, where there are any.
bool IntegerSearch::branch_on_face() {
  if (!directions_.empty()) {
    separating_.next = rounding_.next;
    return false;
  }
  const std::optional<Sum> sum = region_.separate_face();
  const bool usable = sum && largest_coefficient(*sum) <= kMaxFaceCoefficient && !region_.value(*sum).is_integer();
  separating_.next = checks_ + (usable ? kFacePeriod : kMaxSolvingWait) + charge(0) + solving_.wait / 4;
  if (usable) branch(*sum, region_.value(*sum));
  return usable;
}

bool IntegerSearch::add_cuts() {
  if (context_.options.cuts == 0 || checks_ % kCutPeriod != 0) return false;
  const Tableau& tableau = simplex_.tableau();
  const auto length = [&](Variable leaf) { return tableau.row(tableau.row_of(leaf)).entries.size(); };
  std::stable_sort(fractional_.begin(), fractional_.end(),
                   [&](Variable a, Variable b) { return length(a) < length(b); });
  const std::uint64_t before = cuts_;
  for (std::size_t at = 0; at < std::min<std::size_t>(fractional_.size(), kCutsAtOnce); ++at) {
    std::optional<Cut> cut = gomory_cut(constraints_, tableau, tableau.row_of(fractional_[at]));
    if (!cut || !cut->claim) continue;
    Sum sum = cut->claim->sum;
    make_primitive(sum);
    if (largest_coefficient(sum) > kMaxCutCoefficient) continue;
    splits_.add(std::move(*cut));
    ++cuts_;
  }
  return cuts_ != before;
}

bool IntegerSearch::branch_on_direction() {
  for (const Sum& direction : directions_) {
    const DeltaRational value = region_.value(direction);
    if (value.is_integer()) continue;
    branch(direction, value);
    return true;
  }
  return false;
}

/// Prefers the leaf with the fewest values left.
void IntegerSearch::branch_on_leaf() {
  Variable best = kNoVariable;
  double best_width = 0;
  std::uint32_t ties = 0;
  for (const Variable leaf : fractional_) {
    const BoundId lower = constraints_.lower(leaf);
    const BoundId upper = constraints_.upper(leaf);
    double width = kWide;
    if (lower != kNoBound && upper != kNoBound) {
      width = std::min(width, constraints_.bound(upper).estimate - constraints_.bound(lower).estimate);
    }
    if (best != kNoVariable && width > best_width) continue;
    ties = width == best_width ? ties + 1 : 1;
    if (random_.below(ties) == 0) best = leaf;
    best_width = width;
  }
  branch({{best, 1}}, simplex_.value(best));
}

void IntegerSearch::branch(const Sum& sum, const DeltaRational& value) {
  ++branches_;
  splits_.branch(sum, value, value.real - value.floor() < Rational(1, 2));
}

void IntegerSearch::pop() {
  directions_.clear();
  patching_ = solving_ = rounding_ = separating_ = {};
}

void IntegerSearch::report(Statistics& statistics) const {
  if (checks_ == 0) return;
  statistics.add("integers.checks", checks_);
  statistics.add("integers.patches", patches_);
  statistics.add("integers.divisibility-conflicts", conflicts_);
  statistics.add("integers.tightened-bounds", tightenings_);
  statistics.add("integers.rounded-solutions", roundings_);
  statistics.add("integers.cuts", cuts_);
  statistics.add("integers.branches", branches_);
}

}  // namespace probant::arithmetic
