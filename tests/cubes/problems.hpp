// Small problems that take a search of some length.
#pragma once

#include <string>

#include "solver/base/random.hpp"

namespace probant::test {

/// By default near the threshold, so that both answers are common.
inline std::string random_cnf(std::uint32_t variables, std::uint64_t seed, std::uint32_t clauses_for_ten = 43) {
  Random random(seed);
  const std::uint32_t clauses = variables * clauses_for_ten / 10;
  std::string text = "p cnf " + std::to_string(variables) + " " + std::to_string(clauses) + "\n";
  for (std::uint32_t literal = 0; literal < 3 * clauses; ++literal) {
    text += random.coin() ? "-" : "";
    text += std::to_string(1 + random.below(variables));
    text += literal % 3 == 2 ? " 0\n" : " ";
  }
  return text;
}

/// One pigeon more than holes.
inline std::string crowded_holes(int holes) {
  std::string clauses;
  for (int pigeon = 0; pigeon <= holes; ++pigeon) {
    const auto sits = [&](int who, int hole) { return std::to_string(who * holes + hole); };
    for (int hole = 1; hole <= holes; ++hole) clauses += sits(pigeon, hole) + (hole == holes ? " 0\n" : " ");
    for (int other = 0; other < pigeon; ++other) {
      for (int hole = 1; hole <= holes; ++hole) clauses += "-" + sits(pigeon, hole) + " -" + sits(other, hole) + " 0\n";
    }
  }
  const int count = (holes + 1) * (2 + holes * holes) / 2;
  return "p cnf " + std::to_string(holes * (holes + 1)) + " " + std::to_string(count) + "\n" + clauses;
}

/// Declarations and assertions, with no query: `count` numbers of this sort from 0 to `top`, of which any two, p0 and
/// p1 for one, are at least 1 apart.
inline std::string crowded_numbers(const std::string& sort, int count, int top) {
  std::string script;
  for (int one = 0; one < count; ++one) {
    const std::string name = "p" + std::to_string(one);
    script += "(declare-const " + name + " " + sort + ")(assert (<= 0 " + name + " " + std::to_string(top) + "))\n";
    for (int other = 0; other < one; ++other) {
      const std::string gap = "(- (* 3 " + name + ") (* 3 p" + std::to_string(other) + "))";
      script += "(assert (or (>= " + gap + " 3) (<= " + gap + " (- 3))))\n";
    }
  }
  return script;
}

/// That an injection on `size` interchangeable constants misses a value, which is false. Its symmetry gets broken.
inline std::string injection_with_gap(int size) {
  std::string script = "(declare-sort U 0)(declare-fun f (U) U)(declare-const gap U)\n";
  std::string all;
  std::string images;
  for (int index = 0; index < size; ++index) {
    script += "(declare-const c" + std::to_string(index) + " U)";
    all += " c" + std::to_string(index);
    images += " (f c" + std::to_string(index) + ")";
  }
  for (int index = -1; index < size; ++index) {
    script += "(assert (or";
    for (int value = 0; value < size; ++value) {
      script +=
          " (= " + (index < 0 ? "gap" : "(f c" + std::to_string(index) + ")") + " c" + std::to_string(value) + ")";
    }
    script += "))\n";
  }
  return script + "(assert (distinct" + all + "))(assert (distinct gap" + images + "))(check-sat)\n";
}

}  // namespace probant::test
