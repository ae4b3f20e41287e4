#include "solver/theories/arithmetic/nonlinear/squares.hpp"

namespace probant::arithmetic {

namespace {

constexpr std::size_t kMaxSquares = 32;
constexpr std::size_t kMaxRootTerms = 40;

/// An order of monomials that multiplication keeps.
bool is_graded_less(const Factors& left, const Factors& right) {
  return left.size() != right.size() ? left.size() < right.size() : left < right;
}

/// The root of the greatest square whose coefficient is negative, or 1 if there is none.
Factors leading_root(const Polynomial& polynomial) {
  Factors best;
  for (const auto& [factors, coefficient] : polynomial) {
    Factors half;
    for (std::size_t at = 0; at + 1 < factors.size() && factors[at] == factors[at + 1]; at += 2) {
      half.push_back(factors[at]);
    }
    if (coefficient.sign() < 0 && 2 * half.size() == factors.size() && is_graded_less(best, half)) best = half;
  }
  return best;
}

/// The greatest term of `rest` / `lead` that the root lacks, and whose degree is not above that of `lead`.
std::optional<std::pair<Factors, Rational>> next_term(const Polynomial& rest, const Factors& lead,
                                                      const Polynomial& root) {
  std::optional<std::pair<Factors, Rational>> best;
  for (const auto& [factors, coefficient] : rest) {
    const std::optional<Factors> other = quotient(factors, lead);
    if (!other || other->size() > lead.size() || root.contains(*other)) continue;
    if (!best || is_graded_less(best->first, *other)) best.emplace(*other, coefficient);
  }
  return best;
}

}  // namespace

std::vector<Polynomial> complete_squares(Polynomial polynomial) {
  std::vector<Polynomial> roots;
  for (Factors lead = leading_root(polynomial); !lead.empty() && roots.size() < kMaxSquares;
       lead = leading_root(polynomial)) {
    // `polynomial` is kept as the one before, plus `weight` times the square of `root`.
    Polynomial root = {{lead, 1}};
    const Polynomial square = root * root;
    const Rational weight = -polynomial.at(square.begin()->first);
    add_multiple(polynomial, weight, square);
    while (root.size() < kMaxRootTerms) {
      const auto next = next_term(polynomial, lead, root);
      if (!next) break;
      const Polynomial term = {{next->first, -next->second / (2 * weight)}};
      add_multiple(polynomial, 2 * weight, root * term);
      add_multiple(polynomial, weight, term * term);
      add_multiple(root, 1, term);
    }
    roots.push_back(primitive(std::move(root)));
  }
  return roots;
}

}  // namespace probant::arithmetic
