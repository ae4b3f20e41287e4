// Polynomials, their factors and roots, and number fields, on seeded examples whose answers are known by construction.
#include <algorithm>
#include <cmath>

#include "solver/base/algebra/factor.hpp"
#include "solver/base/algebra/multivariate.hpp"
#include "solver/base/random.hpp"
#include "tests/support/catch.hpp"

namespace probant::algebra {
namespace {

Rational small(Random& random, std::uint32_t most) { return std::int64_t{random.below(2 * most + 1)} - most; }

/// By Eisenstein's criterion at 3, and then moved.
Univariate random_irreducible(Random& random) {
  Univariate p(2 + random.below(6));
  for (Rational& coefficient : p) coefficient = small(random, 20) * 3;
  p[0] = small(random, 9) * 9 + 3;
  p.back() = small(random, 9) * 3 + 1;
  return normal(moved(p, small(random, 3), 1, {}));
}

double approximate(const Root& root) {
  while (root.high() - root.low() > Rational(1, std::int64_t{1} << 40)) root.halve({});
  return root.low().to_double();
}

TEST_CASE("a product of irreducible polynomials falls into those again") {
  Random random(1);
  for (int round = 0; round < 200; ++round) {
    std::vector<Univariate> factors(1 + random.below(4));
    std::ranges::generate(factors, [&] { return random_irreducible(random); });
    Univariate product = {1};
    for (const Univariate& factor : factors) product = multiply(product, factor, {});
    std::ranges::sort(factors);
    factors.erase(std::unique(factors.begin(), factors.end()), factors.end());
    std::vector<Univariate> found = irreducible_factors(squarefree_part(multiply(product, factors[0], {}), {}), {});
    std::ranges::sort(found);
    REQUIRE(found == factors);
  }
}

TEST_CASE("a polynomial that splits modulo every prime is still irreducible") {
  const Univariate sum_of_roots = {576, 0, -960, 0, 352, 0, -40, 0, 1};  // of √2 + √3 + √5
  CHECK(irreducible_factors(sum_of_roots, {}).size() == 1);
  CHECK(irreducible_factors(multiply(sum_of_roots, {1, 0, -10, 0, 1}, {}), {}).size() == 2);
}

TEST_CASE("real roots are found once each, in order") {
  Random random(2);
  for (int round = 0; round < 200; ++round) {
    Univariate p = {1, 0, 1};
    std::vector<double> expected;
    for (std::uint32_t count = random.below(6); count > 0; --count) {
      const Rational value = small(random, 12) / (1 + random.below(4));
      const bool is_square = value > 0 && random.coin();
      p = multiply(p, is_square ? Univariate{-value, 0, 1} : Univariate{-value, 1}, {});
      expected.push_back(is_square ? std::sqrt(value.to_double()) : value.to_double());
      if (is_square) expected.push_back(-expected.back());
    }
    std::ranges::sort(expected);
    expected.erase(std::unique(expected.begin(), expected.end()), expected.end());
    const std::vector<Root> roots = real_roots(p, {});
    REQUIRE(roots.size() == expected.size());
    for (std::size_t i = 0; i < roots.size(); ++i) {
      CHECK(roots[i].floor({}).to_double() == std::floor(expected[i]));
      const double between = simple_between(i > 0 ? &roots[i - 1] : nullptr, &roots[i], {}).to_double();
      CHECK(between < expected[i]);
      CHECK((i == 0 || between > expected[i - 1]));
      CHECK(roots[i].compare(roots[i].minimal({}), {}) == 0);
      CHECK(std::abs(approximate(roots[i]) - expected[i]) < 1e-9);
    }
  }
}

TEST_CASE("roots of different polynomials compare exactly") {
  const Root two = real_roots({-2, 0, 1}, {}).back();
  CHECK(two.compare(real_roots({6, 0, -5, 0, 1}, {})[2], {}) == 0);
  CHECK(two.compare(real_roots({-2 - power(10, 40).inverse(), 0, 1}, {}).back(), {}) == -1);
  CHECK_FALSE(two.is_rational({}));
  CHECK(real_roots({-1, 0, 9}, {}).back().is_rational({}));
  CHECK(simple_between(&two, &real_roots({-3, 0, 1}, {}).back(), {}) == Rational(3, 2));
}

TEST_CASE("a field keeps its numbers when roots join it") {
  Random random(3);
  int widened = 0;
  int kept = 0;
  for (int round = 0; round < 60; ++round) {
    NumberField field({});
    NumberField::Element last = {1};
    double value = 1;
    for (int step = 0; step < 3; ++step) {
      // The root of x^n = a·last + b, where n is 2 or 3.
      const Rational factor = random.below(2);
      const Rational addend = Rational(1 + random.below(8), 1 + random.below(2));
      NumberField::Polynomial p(3 + random.below(2));
      p[0] = scaled(add({addend}, last, factor), -1);
      p.back() = {1};
      const auto [wider, old, root] = field.adjoin(p, field.real_roots(p).back());
      ++(wider.degree() > field.degree() ? widened : kept);
      p[0] = wider.value_at(p[0], old);
      REQUIRE(wider.value_at(p, root).empty());
      value = std::pow(factor.to_double() * value + addend.to_double(), 1.0 / static_cast<double>(p.size() - 1));
      REQUIRE(std::abs(approximate(wider.as_root(root)) - value) < 1e-9);
      CHECK(wider.times(root, wider.inverse(root)) == Univariate{1});
      field = wider;
      last = root;
    }
  }
  CHECK(widened > 100);
  CHECK(kept > 10);
}

Multivariate random_multivariate(Random& random, int variables) {
  Multivariate sum = Multivariate::of_variable(variables - 1);
  for (int terms = 0; terms < 3; ++terms) {
    Multivariate product = Multivariate::of(1);
    for (std::uint32_t degree = random.below(3); degree > 0; --degree) {
      product = multiply(product, Multivariate::of_variable(static_cast<int>(random.below(variables))), {});
    }
    sum = add(sum, product, std::int64_t{1} + random.below(5), {});
  }
  return sum;
}

TEST_CASE("a resultant is the other polynomial at the roots") {
  Random random(4);
  const NumberField rationals({});
  for (int round = 0; round < 100; ++round) {
    std::vector<Multivariate> roots(1 + random.below(3));
    Multivariate product = Multivariate::of(1);
    for (Multivariate& root : roots) {
      root = random_multivariate(random, 2);
      product = multiply(product, add(Multivariate::of_variable(2), root, -1, {}), {});
    }
    const Multivariate other = multiply(random_multivariate(random, 3), random_multivariate(random, 3), {});
    std::vector<NumberField::Element> point = {constant(small(random, 9)), constant(small(random, 9)), {}};
    NumberField::Element expected = {1};
    for (const Multivariate& root : roots) {
      point[2] = value_at(root, rationals, point);
      expected = rationals.times(expected, value_at(other, rationals, point));
    }
    const NumberField::Element found = value_at(resultant(product, other, {}), rationals, point);
    REQUIRE((found == expected || found == scaled(expected, -1)));
  }
}

TEST_CASE("splitting drops repeated factors, and parts those in fewer variables") {
  Random random(5);
  for (int round = 0; round < 50; ++round) {
    const Multivariate upper = random_multivariate(random, 3);
    const Multivariate lower = random_multivariate(random, 2);
    const Multivariate once = multiply(upper, lower, {});
    std::vector<Multivariate> parts = split(multiply(once, once, {}), {});
    std::vector<Multivariate> expected = split(once, {});
    std::ranges::sort(parts);
    std::ranges::sort(expected);
    REQUIRE(parts == expected);
    CHECK(parts.size() >= 2);
  }
}

TEST_CASE("an allowance ends the work, and spends the steps") {
  Budget budget;
  budget.start({});
  Allowance allowance(budget);
  allowance.grant(3);
  CHECK_THROWS_AS(irreducible_factors({576, 0, -960, 0, 352, 0, -40, 0, 1}, allowance.watch()), Allowance::Spent);
  CHECK(budget.steps() > 3);
}

}  // namespace
}  // namespace probant::algebra
