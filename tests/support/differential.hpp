// Runs scripts through `probant` and `probant-check`, and compares the certified answers with z3's.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "solver/base/random.hpp"

namespace probant::test {

/// The script's answers, separated by spaces. Fails the test unless the checker verifies each `sat` and `unsat`.
std::string certified_answers(const std::string& script, const std::vector<std::string>& flags = {});

/// A counter of `--stats`, or 0 if the run does not report it.
int counter_or_zero(const std::string& script, const std::string& name, const std::vector<std::string>& flags = {});
/// One that it must report.
int counter(const std::string& script, const std::string& name, const std::vector<std::string>& flags = {});

/// Each query counts once. `sat` and `unsat` are answers that were compared.
struct Tally {
  int sat = 0;
  int unsat = 0;
  int unknown = 0;     // to Probant
  int z3_unknown = 0;  // and answered by Probant

  /// Most queries, and nine in ten of those that Probant answered.
  [[nodiscard]] bool compared_enough() const {
    const int compared = sat + unsat;
    return compared > unknown + z3_unknown && compared >= 9 * z3_unknown;
  }
};

/// Makes `count` scripts from consecutive seeds and fails the test where an answer is not certified, or differs from
/// z3's, or if too few were compared. The environment variable PROBANT_TEST_ROUNDS multiplies `count`, for a longer
/// hunt.
/// With a `tactic`, z3 uses that for each `check-sat`.
Tally compare_with_z3(int count, const std::function<std::string(Random&)>& make_script,
                      const std::vector<std::string>& flags = {}, const std::string& tactic = "");

/// One of the choices, at random.
std::string pick(Random& random, const std::vector<std::string>& choices);

}  // namespace probant::test
