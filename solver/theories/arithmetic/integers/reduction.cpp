#include "solver/theories/arithmetic/integers/reduction.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace probant::arithmetic {

namespace {

using Vector = Reduction::Vector;

/// The half-width of the box that gives an unbounded polyhedron a centre.
constexpr double kBox = 1 << 14;
/// Each round computes the ellipsoid again, in better coordinates and so with smaller rounding errors.
constexpr int kRounds = 4;
constexpr int kNewtonSteps = 12;
constexpr double kCentred = 0.1;
constexpr double kLovasz = 0.95;
/// Products and sums of integers up to this are exact.
constexpr double kMaxEntry = 0x1p50;
constexpr std::uint64_t kMaxMultiplications = 500'000'000;
constexpr double kMinPivot = 1e-14;

double dot(const Vector& left, const Vector& right) {
  return std::inner_product(left.begin(), left.end(), right.begin(), 0.0);
}

/// Returns the greatest magnitude in the result.
double add_scaled(Vector& target, double factor, const Vector& source) {
  double greatest = 0;
  for (std::size_t at = 0; at < target.size(); ++at) {
    target[at] += factor * source[at];
    greatest = std::max(greatest, std::abs(target[at]));
  }
  return greatest;
}

}  // namespace

Reduction::Reduction(std::size_t dimension)
    : dimension_(dimension),
      centre_(dimension),
      coordinates_(dimension, Vector(dimension)),
      mu_(coordinates_),
      squares_(dimension) {
  for (std::size_t at = 0; at < dimension; ++at) {
    coordinates_[at][at] = 1;
    add_slab(coordinates_[at], -kBox, kBox);
  }
  basis_ = coordinates_;
}

void Reduction::add_slab(Vector normal, double below, double above) {
  slabs_.push_back({std::move(normal), below, above});
}

void Reduction::tell(const WorkWatch& watch) {
  constexpr std::uint64_t kMultiplicationsPerUnit = 32;
  watch((work_ - std::exchange(told_, work_)) / kMultiplicationsPerUnit);
}

bool Reduction::reduce(const WorkWatch& watch) {
  for (int round = 0; round < kRounds; ++round) {
    bool centred = false;
    for (int step = 0; step < kNewtonSteps && !centred; ++step) {
      centred = newton_step() < kCentred;
      tell(watch);
    }
    factor_curvature();
    const bool changed = reduce_basis(watch);
    if (overflowed_) return false;
    if ((centred && !changed) || work_ >= kMaxMultiplications) break;
  }
  return std::isfinite(dot(centre_, centre_));
}

/// Factors the Hessian of the logarithmic barrier into `mu_` and `squares_`, and returns the direction of descent.
Vector Reduction::factor_curvature() {
  Vector descent(dimension_);
  for (Vector& row : mu_) std::fill(row.begin(), row.end(), 0);
  for (const auto& [normal, below, above] : slabs_) {
    add_scaled(descent, -1 / above - 1 / below, normal);
    const double weight = 1 / (above * above) + 1 / (below * below);
    for (std::size_t row = 0; row < dimension_; ++row) {
      if (normal[row] == 0) continue;
      const double factor = weight * normal[row];
      for (std::size_t column = 0; column <= row; ++column) mu_[row][column] += factor * normal[column];
      work_ += row;
    }
  }
  for (std::size_t row = 0; row < dimension_; ++row) {
    Vector& own = mu_[row];
    for (std::size_t column = 0; column < row; ++column) {
      own[column] -= std::inner_product(own.data(), own.data() + column, mu_[column].begin(), 0.0);
    }
    double square = own[row];
    for (std::size_t column = 0; column < row; ++column) {
      square -= own[column] * own[column] / squares_[column];
      own[column] /= squares_[column];
    }
    squares_[row] = std::max(square, kMinPivot * own[row]);
    work_ += row * row / 2;
  }
  return descent;
}

/// Returns the Newton decrement, which measures the distance to the centre.
double Reduction::newton_step() {
  const Vector descent = factor_curvature();
  Vector step = descent;
  for (std::size_t row = 0; row < dimension_; ++row) {
    step[row] -= std::inner_product(step.data(), step.data() + row, mu_[row].begin(), 0.0);
  }
  for (std::size_t row = dimension_; row-- > 0;) {
    step[row] /= squares_[row];
    for (std::size_t later = row + 1; later < dimension_; ++later) step[row] -= mu_[later][row] * step[later];
  }
  Vector rates;
  for (const Slab& slab : slabs_) rates.push_back(dot(slab.normal, step));
  const auto improves = [&](double length) {
    double slope = 0;
    for (std::size_t at = 0; at < slabs_.size(); ++at) {
      const double above = slabs_[at].above - length * rates[at];
      const double below = slabs_[at].below - length * rates[at];
      if (!(above > 0 && below < 0)) return false;
      slope += rates[at] / above + rates[at] / below;
    }
    return slope < 0;
  };
  double length = 0;
  for (double trial = 0x1p-6; improves(trial); trial *= 1.5) length = trial;
  add_scaled(centre_, length, step);
  for (std::size_t at = 0; at < slabs_.size(); ++at) {
    slabs_[at].above -= length * rates[at];
    slabs_[at].below -= length * rates[at];
  }
  work_ += slabs_.size() * (dimension_ + 64);
  return dot(descent, step);
}

/// Returns whether any vectors were swapped.
bool Reduction::reduce_basis(const WorkWatch& watch) {
  normals_.assign(dimension_, Vector(slabs_.size()));
  for (std::size_t at = 0; at < slabs_.size(); ++at) {
    for (std::size_t column = 0; column < dimension_; ++column) normals_[column][at] = slabs_[at].normal[column];
  }
  std::size_t swaps = 0;
  for (std::size_t position = 1; position < dimension_ && work_ < kMaxMultiplications && !overflowed_;) {
    tell(watch);
    subtract(position, position - 1);
    const double mu = mu_[position][position - 1];
    if (squares_[position] < (kLovasz - mu * mu) * squares_[position - 1]) {
      swap_down(position);
      ++swaps;
      position = std::max<std::size_t>(position - 1, 1);
      continue;
    }
    for (std::size_t earlier = position - 1; earlier-- > 0;) subtract(position, earlier);
    ++position;
  }
  for (std::size_t at = 0; at < slabs_.size(); ++at) {
    for (std::size_t column = 0; column < dimension_; ++column) slabs_[at].normal[column] = normals_[column][at];
  }
  return swaps != 0;
}

/// Takes from one vector the multiple of an earlier one that leaves it shortest.
void Reduction::subtract(std::size_t target, std::size_t source) {
  if (std::abs(mu_[target][source]) <= 0.5) return;
  const double times = std::round(mu_[target][source]);
  for (std::size_t column = 0; column < source; ++column) mu_[target][column] -= times * mu_[source][column];
  mu_[target][source] -= times;
  add_scaled(normals_[target], -times, normals_[source]);
  centre_[source] += times * centre_[target];
  const double greatest = std::max(add_scaled(basis_[target], -times, basis_[source]),
                                   add_scaled(coordinates_[source], times, coordinates_[target]));
  overflowed_ |= !(greatest < kMaxEntry && std::abs(times) < kMaxEntry);
  work_ += slabs_.size() + 3 * dimension_;
}

void Reduction::swap_down(std::size_t position) {
  const std::size_t before = position - 1;
  for (Matrix* matrix : {&normals_, &basis_, &coordinates_}) std::swap((*matrix)[position], (*matrix)[before]);
  std::swap(centre_[position], centre_[before]);
  std::swap_ranges(mu_[position].data(), mu_[position].data() + before, mu_[before].begin());
  const double mu = mu_[position][before];
  const double square = squares_[position] + mu * mu * squares_[before];
  mu_[position][before] = mu * squares_[before] / square;
  squares_[position] *= squares_[before] / square;
  squares_[before] = square;
  for (std::size_t later = position + 1; later < dimension_; ++later) {
    const double old = mu_[later][position];
    mu_[later][position] = mu_[later][before] - mu * old;
    mu_[later][before] = old + mu_[position][before] * mu_[later][position];
  }
  work_ += 3 * dimension_;
}

Vector Reduction::round(const Vector& origin) const {
  Vector target = origin;
  add_scaled(target, 1, centre_);
  for (std::size_t row = dimension_; row-- > 0;) {
    const double error = target[row] - std::round(target[row]);
    target[row] = std::round(target[row]);
    for (std::size_t column = 0; column < row; ++column) target[column] += error * mu_[row][column];
  }
  return target;
}

}  // namespace probant::arithmetic
