// Cliques of disequal terms with too few values.
#include <string>

#include "tests/support/catch.hpp"
#include "tests/support/differential.hpp"

namespace probant::test {

namespace {

std::string pigeon(std::uint32_t number) { return " (f " + std::to_string(number) + ")"; }

/// Nine terms, most of which differ, with five to seven values each.
std::string colouring(Random& random) {
  const std::string sort = pick(random, {"E", "U", "Int"});
  const std::uint32_t colours = 5 + random.below(3);
  std::string constructors;
  std::string script = "(declare-sort U 0)";
  for (std::uint32_t colour = 0; colour < colours; ++colour) {
    constructors += "(E" + std::to_string(colour) + ")";
    script += "(declare-const U" + std::to_string(colour) + " U)";
  }
  script += "(declare-datatype E (" + constructors + "))(declare-fun f (Int) " + sort + ")(push 1)";
  const std::uint32_t listed = random.below(8);  // in one `distinct`
  std::string list;
  for (std::uint32_t term = 0; term < 9; ++term) {
    if (term < listed) list += pigeon(term);
    for (std::uint32_t other = 0; term >= listed && other < term; ++other) {
      if (random.below(12) != 0) script += "(assert (distinct" + pigeon(other) + pigeon(term) + "))";
    }
    if (sort == "E" && random.below(2) == 0) continue;
    script += "(assert (or";
    for (std::uint32_t colour = random.below(2); colour < colours; ++colour)
      script += " (=" + pigeon(term) + " " + (sort == "Int" ? "" : sort) + std::to_string(colour) + ")";
    script += "))";
  }
  if (listed > 1) script += "(assert (distinct" + list + "))";
  return script + "(check-sat)(pop 1)(check-sat)";
}

}  // namespace

TEST_CASE("random colourings") {
  int refuted = 0;
  const Tally tally = compare_with_z3(24, [&](Random& random) {
    std::string script = colouring(random);
    refuted += counter(script, "simplify.pigeonholes");
    return script;
  });
  CHECK(tally.sat > 24);
  CHECK(refuted > 6);
}

TEST_CASE("one pigeon too many is refuted without search") {
  for (const std::uint32_t pigeons : {30, 31}) {
    std::string script = "(declare-datatype E (";
    for (int hole = 0; hole < 30; ++hole) script += "(e" + std::to_string(hole) + ")";
    script += "))(declare-fun f (Int) E)(assert (distinct";
    for (std::uint32_t number = 0; number < pigeons; ++number) script += pigeon(number);
    CHECK(certified_answers(script + "))(check-sat)", {"--steps", "20000"}) == (pigeons == 30 ? "sat" : "unsat"));
  }
}

}  // namespace probant::test
