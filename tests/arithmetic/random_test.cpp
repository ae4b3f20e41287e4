// Random scripts, certified and compared with z3.
#include <string>
#include <vector>

#include "tests/support/catch.hpp"
#include "tests/support/differential.hpp"
#include "tests/support/formulas.hpp"

namespace probant::test {
namespace {

using Productions = std::vector<Production>;

const std::string kDeclarations =
    "(declare-const p Bool)(declare-const q Bool)"
    "(declare-const i Int)(declare-const j Int)(declare-const k Int)(declare-const l Int)"
    "(declare-const x Real)(declare-const y Real)(declare-const z Real)(declare-const w Real)\n";

Productions operator+(Productions left, const Productions& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

/// In the patterns, `#` stands for a term of the sort.
Productions of_sort(const std::string& sort, const std::string& result, const std::vector<std::string>& patterns) {
  Productions productions;
  for (const std::string& pattern : patterns) {
    std::string text;
    for (const char letter : pattern) text += letter == '#' ? "{" + sort + "}" : std::string(1, letter);
    productions.push_back({result, text});
  }
  return productions;
}

Productions ints(const std::vector<std::string>& patterns) { return of_sort("Int", "Int", patterns); }
Productions reals(const std::vector<std::string>& patterns) { return of_sort("Real", "Real", patterns); }

Productions comparisons(const std::string& sort) {
  return of_sort(sort, "Bool", {"p", "q", "(<= # #)", "(< # #)", "(>= # #)", "(> # #)", "(= # #)", "(< # # #)"});
}

Productions linear_ints() {
  return comparisons("Int") + ints({"i", "j", "k", "l", "0", "1", "7", "(- 2)", "(+ # #)", "(+ # # #)", "(- # #)",
                                    "(- #)", "(* 2 #)", "(* # 3)", "(* (- 6) #)", "(abs #)"});
}

Productions linear_reals() {
  return comparisons("Real") + reals({"x", "y", "z", "w", "0.0", "1.0", "2.5", "(- 0.125)", "(+ # #)", "(+ # # #)",
                                      "(- # #)", "(- #)", "(* 3.0 #)", "(* # 0.7)", "(/ # (- 6.0))"});
}

Productions huge_ints() {
  return ints({"9223372036854775807", "(- 9223372036854775808)", "(* 9223372036854775807 #)",
               "(* (- 4611686018427387904) #)", "(* 9223372036854775809 #)", "(* 4294967297 #)"});
}

Productions huge_reals() {
  return reals({"9223372036854775808.0", "(* 9223372036854775807.0 #)", "(/ # 4611686018427387903.0)",
                "(* (- 4611686018427387904.0) #)", "(* 3037000501.0 #)"});
}

Productions conversions() {
  return {{"Real", "(to_real {Int})"},
          {"Real", "(to_real {Int})"},
          {"Int", "(to_int {Real})"},
          {"Bool", "(is_int {Real})"}};
}

Tally compare(int count, const Productions& productions, const std::vector<std::string>& flags = {}) {
  return compare_with_z3(
      count,
      [&](Random& random) {
        Grammar grammar(kDeclarations, productions);
        grammar.with_core();
        return random.coin() ? grammar.single_query(random, 7, 3) : grammar.dialogue(random, 30, 3);
      },
      flags);
}

void require_decided(const Tally& tally) {
  REQUIRE(tally.sat > 0);
  REQUIRE(tally.unsat > 0);
  REQUIRE(tally.unknown == 0);
}

std::string number(int value) { return value < 0 ? "(- " + std::to_string(-value) + ")" : std::to_string(value); }

/// Dense systems that need the integer techniques. Some leaves are real if `mixed`; all lie in a box if `boxed`.
std::string linear_systems(Random& random, bool mixed, bool boxed) {
  const auto between = [&](int least, int most) { return least + static_cast<int>(random.below(most - least + 1)); };
  std::vector<std::string> leaves;
  std::string script;
  for (int count = between(2, 5); count > 0; --count) {
    const std::string name = "v" + std::to_string(count);
    const bool real = mixed && random.below(3) == 0;
    script += "(declare-const " + name + (real ? " Real)" : " Int)");
    leaves.push_back(mixed && !real ? "(to_real " + name + ")" : name);
    if (boxed) script += "(assert (<= (- 12) " + name + " 12))";
  }
  const auto constraint = [&] {
    std::string sum = "(+";
    for (const std::string& leaf : leaves)
      sum += " (* " + number(random.below(4) == 0 ? 0 : between(-12, 12)) + " " + leaf + ")";
    sum += ")";
    const int low = between(-20, 20);
    return pick(random, {"(= " + sum + " " + number(low) + ")", "(< " + sum + " " + number(low) + ")",
                         "(<= " + number(low) + " " + sum + " " + number(low + between(0, 6)) + ")"});
  };
  script += "(assert " + constraint() + ")\n";
  for (int query = 0; query < 6; ++query) {
    script += "(push 1)";
    for (int count = between(1, static_cast<int>(leaves.size())); count > 0; --count) {
      const std::string first = constraint();
      script += "(assert " + (random.below(3) == 0 ? "(or " + first + " " + constraint() + ")" : first) + ")\n";
    }
    script += "(check-sat)(pop 1)\n";
  }
  return script;
}

TEST_CASE("random linear reals") {
  require_decided(compare(20, linear_reals()));
  require_decided(compare(10, linear_reals() + huge_reals()));
}

TEST_CASE("random linear integers") {
  require_decided(compare(20, linear_ints() + ints({"(div # 3)", "(mod # 4)", "(div # (- 2))", "(mod # (- 5))"})));
  require_decided(compare(10, linear_ints() + huge_ints()));
}

TEST_CASE("random integers and reals together") {
  require_decided(compare(20, linear_ints() + linear_reals() + conversions()));
}

TEST_CASE("random divisions by zero") {
  require_decided(
      compare(15, linear_ints() + linear_reals() + ints({"(div # 0)", "(mod # 0)"}) + reals({"(/ # 0.0)"})));
}

TEST_CASE("random linear systems") {
  for (const bool mixed : {false, true}) {
    require_decided(compare_with_z3(15, [&](Random& random) { return linear_systems(random, mixed, true); }));
  }
}

// z3 gives up on some of these, so the certificate is the only judge.
TEST_CASE("random unbounded linear systems are decided") {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    Random random(seed);
    const std::string script = linear_systems(random, seed % 2 == 1, false);
    INFO(script);
    REQUIRE(certified_answers(script, {"--steps", "100000"}).find("unknown") == std::string::npos);
  }
}

TEST_CASE("random linear systems by cuts and plain branches") {
  require_decided(compare_with_z3(15, [&](Random& random) { return linear_systems(random, random.coin(), true); },
                                  {"--lattice", "0"}));
}

TEST_CASE("random scripts under other settings") {
  const Productions all = linear_ints() + linear_reals();
  require_decided(compare(8, all, {"--split-equalities", "0", "--row-propagation", "0", "--difference-logic", "0"}));
  require_decided(compare(8, all, {"--split-equalities", "2", "--arithmetic-phase", "0", "--solve-equalities", "0"}));
}

TEST_CASE("random products") {
  const Tally integers = compare(15, linear_ints() + ints({"(* # #)", "(* i #)", "(div # j)", "(mod # k)"}));
  REQUIRE(integers.sat + integers.unsat > 9 * integers.unknown);
  const Tally mixed = compare(10, linear_reals() + linear_ints() + reals({"(* x #)", "(* (to_real i) y)", "(/ # z)"}));
  REQUIRE(mixed.sat + mixed.unsat > 4 * mixed.unknown);
}

}  // namespace
}  // namespace probant::test
