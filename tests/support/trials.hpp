// The usual random test of a theory: single queries and dialogues from its table of operators.
#pragma once

#include <string>
#include <vector>

#include "tests/support/catch.hpp"
#include "tests/support/differential.hpp"
#include "tests/support/formulas.hpp"

namespace probant::test {

/// Each row is a sort and its patterns.
using Operators = std::vector<std::pair<std::string, std::vector<std::string>>>;

inline Grammar make_grammar(const std::string& declarations, const Operators& operators) {
  std::vector<Production> productions;
  for (const auto& [sort, patterns] : operators) {
    for (const std::string& pattern : patterns) productions.push_back({sort, pattern});
  }
  return Grammar(declarations, productions).with_core();
}

/// Requires certified answers of both kinds, none unknown, and all as z3 gives them.
inline void try_against_z3(Grammar grammar, int assertions, const std::vector<std::string>& flags = {}) {
  const Tally single = compare_with_z3(
      30, [&](Random& random) { return grammar.single_query(random, assertions, 3); }, flags);
  const Tally dialogues = compare_with_z3(
      8, [&](Random& random) { return grammar.dialogue(random, 60, 3); }, flags);
  CHECK(single.sat + dialogues.sat > 0);
  CHECK(single.unsat + dialogues.unsat > 0);
  CHECK(single.unknown + dialogues.unknown == 0);
}

/// Where z3 is known to be wrong, the checker is the only judge.
inline void try_against_checker(Grammar grammar, int scripts) {
  std::string answers;
  for (int seed = 0; seed < scripts; ++seed) {
    Random random(static_cast<std::uint64_t>(seed));
    answers += " " + certified_answers(grammar.dialogue(random, 60, 3));
  }
  CHECK(answers.find(" sat") != std::string::npos);
  CHECK(answers.find(" unsat") != std::string::npos);
  CHECK(answers.find("unknown") == std::string::npos);
}

}  // namespace probant::test
