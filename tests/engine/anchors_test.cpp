// Atoms that follow, without a decision, from long chains of equalities.
#include <string>

#include "tests/support/catch.hpp"
#include "tests/support/differential.hpp"

namespace probant::test {

namespace {

constexpr std::uint32_t kLinks = 120;

std::string equality(const std::string& function, std::uint32_t first, std::uint32_t second) {
  return "(= (" + function + " (f x" + std::to_string(first) + ")) (" + function + " (f x" + std::to_string(second) +
         ")))";
}

/// A chain that may have a gap, and two scopes, each with many atoms of which one must be false.
std::string chains(Random& random) {
  std::string script = "(declare-sort U 0)(declare-fun f (U) U)(declare-fun g (U) U)(define-fun same ((u U)) U u)";
  for (std::uint32_t link = 0; link <= kLinks; ++link) script += "(declare-const x" + std::to_string(link) + " U)";
  const std::uint32_t gap = random.below(3 * kLinks);
  for (std::uint32_t link = 0; link < kLinks; ++link) {
    if (link != gap) script += "(assert " + equality("same", link, link + 1) + ")";
  }
  for (int scope = 0; scope < 2; ++scope) {
    script += "(push 1)(assert (not (and";
    for (int atom = 0; atom < 80; ++atom) {
      const std::string function = pick(random, {"g", "same"});
      const std::uint32_t first = random.below(kLinks / 3);
      script += equality(function, first, kLinks - random.below(kLinks / 3));
    }
    script += ")))(check-sat)(pop 1)";
  }
  return script;
}

}  // namespace

TEST_CASE("equalities of level 0 become unit clauses, which end with their scope") {
  int anchored = 0;
  const Tally tally = compare_with_z3(10, [&](Random& random) {
    std::string script = chains(random);
    anchored += counter(script, "equality.anchored");
    return script;
  });
  CHECK(tally.sat > 0);
  CHECK(tally.unsat > 0);
  CHECK(anchored > 1000);
}

}  // namespace probant::test
