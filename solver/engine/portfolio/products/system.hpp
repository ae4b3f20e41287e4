// Solves a conjunction of polynomial constraints over the reals.
//
// Equalities that give a leaf as a polynomial in the others are used up first. What is left falls into parts that
// share no leaf, and each is solved by a covering, or by local search if that takes too long.
#pragma once

#include <map>
#include <set>
#include <vector>

#include "solver/base/budget.hpp"
#include "solver/base/options.hpp"
#include "solver/base/random.hpp"
#include "solver/engine/portfolio/products/covering.hpp"
#include "solver/theories/arithmetic/nonlinear/polynomial.hpp"

namespace probant::products {

struct Constraint {
  arithmetic::Polynomial polynomial;
  Signs signs;
  std::set<Term> premises;  // the literals that it follows from
};

struct SystemTask {
  TermTable& terms;
  const Options& options;
  Budget& budget;
  Random& random;
  arithmetic::Point hint;  // a leaf keeps this value if it can
  std::uint64_t steps;     // for each method, on each part
};

struct SystemResult {
  enum class Kind : std::uint8_t { Solved, Refuted, Open };

  Kind kind;
  std::map<Term, Term> values{};  // of the leaves, if it is solved
  std::set<Term> premises{};      // else those of the constraints that have failed
  std::uint64_t coverings = 0;    // the parts that each method has solved
  std::uint64_t jumps = 0;
};

/// It may throw `NotEvaluable`.
SystemResult solve_system(const SystemTask& task, std::vector<Constraint> constraints);

/// Local search that moves one leaf at a time into another cell, in which the constraints keep their signs (Li, Xia
/// and Zhao). It changes the point until that is a solution, or the watch throws.
void jump_between_cells(std::span<const Constraint> constraints, std::map<Term, Rational>& point, Random& random,
                        Watch watch);

}  // namespace probant::products
