// Two-valued integers and tables of cases.
#include <sstream>
#include <string>
#include <vector>

#include "tests/support/catch.hpp"
#include "tests/support/differential.hpp"

namespace probant::test {

namespace {

std::string numeral(int value) { return value < 0 ? "(- " + std::to_string(-value) + ")" : std::to_string(value); }

int between(Random& random, int least, int greatest) {
  return least + static_cast<int>(random.below(static_cast<std::uint32_t>(greatest - least + 1)));
}

/// Most integers have two values; some have one or three. Bounds and inequalities come in one scope, or in two.
std::string random_program(Random& random) {
  constexpr int kIntegers = 7;
  const std::string scale = random.below(4) == 0 ? " 9223372036854775807" : "";
  std::ostringstream text;
  for (int x = 0; x < kIntegers; ++x) text << "(declare-const x" << x << " Int)";
  for (int query = 0; query < 6; ++query) {
    text << "(push 1)";
    std::vector<int> lows;
    for (int x = 0; x < kIntegers; ++x) {
      const int low = lows.emplace_back(random.coin() ? 0 : between(random, -2, 2));
      const int width = random.below(10) == 0 ? 2 * between(random, 0, 1) : 1;
      text << "(assert (< " << numeral(low - 1) << " x" << x << "))(assert (<= (* 2 x" << x << ") "
           << numeral(2 * (low + width) + 1) << "))\n";
    }
    for (int row = 0; row < 7; ++row) {
      if (random.below(12) == 0) text << "(check-sat)";
      int middle = 0;
      text << "(assert (" << pick(random, {"<=", "<", ">=", ">", "<=", ">=", "<=", ">=", "="}) << " (* 1 (+ 0";
      for (int part = between(random, 2, 5); part > 0; --part) {
        const int x = between(random, 0, kIntegers - 1);
        const int coefficient = between(random, -3, 3);
        middle += coefficient * (2 * lows[x] + 1);
        text << " (* " << numeral(coefficient) << " x" << x << ")";
      }
      text << ")" << scale << ") (* 1 " << numeral(middle / 2 + between(random, -1, 1)) << scale << ")))\n";
    }
    text << "(check-sat)(pop 1)\n";
  }
  return text.str();
}

/// Defines `name` by cases on `p{first}` and those after it. If `flawed`, one row is missing or does not add up.
std::string case_table(Random& random, const std::string& name, int first, const std::vector<int>& steps, bool flawed) {
  std::ostringstream text;
  const std::uint32_t rows = 1U << steps.size();
  const std::uint32_t flaw = flawed ? random.below(rows) : rows;
  for (std::uint32_t row = 0; row < rows; ++row) {
    if (row == flaw && random.coin()) continue;
    int value = row == flaw ? 3 : 1;
    std::string condition = "true";
    for (std::size_t bit = 0; bit < steps.size(); ++bit) {
      const bool holds = (row >> bit & 1U) != 0;
      value += holds ? steps[bit] : 0;
      condition =
          (std::ostringstream() << "(and " << condition << (holds ? " (and p" : " (not p") << first + bit << "))")
              .str();
    }
    const std::string equality = "(= " + name + " " + numeral(value) + ")";
    if (random.coin()) {
      text << "(assert (=> " << condition << " " << equality << "))\n";
    } else {
      text << "(assert (or (or false " << equality << ") (not " << condition << ")))\n";
    }
  }
  return text.str();
}

std::string declare_conditions(int count) {
  std::string text;
  for (int p = 0; p < count; ++p) text += "(declare-const p" + std::to_string(p) + " Bool)";
  return text;
}

std::string random_tables(Random& random) {
  std::string script = declare_conditions(6);
  for (const char* name : {"x", "y", "z"}) {
    script += std::string("(declare-const ") + name + pick(random, {" Int)", " Real)"});
    if (random.below(4) == 0) script += std::string("(assert (< ") + name + " 4))(check-sat)(push 1)";
    std::vector<int> steps(between(random, 1, 3));
    for (int& step : steps) step = between(random, -3, 3);
    script += case_table(random, name, between(random, 0, 3), steps, random.below(4) == 0);
  }
  for (int query = 0; query < 4; ++query) {
    script += "(check-sat-assuming ((= (+ x y z) " + numeral(between(random, -3, 8)) + ")))";
  }
  return script;
}

}  // namespace

TEST_CASE("inequalities over two-valued integers become their least clauses") {
  const std::string bounds =
      "(declare-const x Int)(declare-const y Int)(declare-const z Int)"
      "(assert (and (<= 0 x 1) (<= 0 y 1) (<= 4 z 5)))(assert (<= (+ (* 3 x) (* 2 y) (- z)) (- 2)))";
  // Only x ∧ y and x ∧ z = 4 are forbidden.
  CHECK(counter(bounds + "(check-sat)", "simplify.zero-one-clauses") == 2);
  CHECK(certified_answers(bounds + "(check-sat-assuming ((= x 1)))(check-sat-assuming ((= x 1) (< z 5)))") ==
        "sat unsat");
}

TEST_CASE("pigeon holes stay linear") {
  constexpr int kHoles = 14;
  std::ostringstream text;
  std::vector<std::string> holes(kHoles);
  for (int pigeon = 0; pigeon <= kHoles; ++pigeon) {
    std::string places;
    for (int hole = 0; hole < kHoles; ++hole) {
      const std::string name = " x" + std::to_string(pigeon * kHoles + hole);
      text << "(declare-const" << name << " Int)(assert (<= 0" << name << " 1))";
      places += name;
      holes[hole] += name;
    }
    text << "(assert (>= (+" << places << ") 1))";
  }
  for (const std::string& pigeons : holes) text << "(assert (<= (+" << pigeons << ") 1))";
  CHECK(certified_answers(text.str() + "(check-sat)", {"--steps", "5000"}) == "unsat");
}

TEST_CASE("tables that add up cancel in the linear relaxation") {
  constexpr int kTables = 40;
  Random random(1);
  std::string script = declare_conditions(kTables);
  std::string pairs;
  std::string singles;
  for (int at = 0; at < kTables; ++at) {
    const std::string name = "x" + std::to_string(at);
    script += "(declare-const " + name + " Real)" + case_table(random, name, at, {at + 1}, false);
    singles += " " + name;
    if (at % 2 != 0) continue;
    script += "(declare-const y" + name + " Real)" + case_table(random, "y" + name, at, {at + 1, at + 2}, false);
    pairs += " y" + name;
  }
  script += "(assert (< (+" + singles + ") (+ 20" + pairs + ")))(check-sat)";
  CHECK(certified_answers(script, {"--steps", "5000"}) == "unsat");
  CHECK(counter(script, "simplify.case-tables") == 60);
}

TEST_CASE("random 0/1 programs and tables of cases") {
  for (const Tally& tally : {compare_with_z3(25, random_program), compare_with_z3(30, random_tables)}) {
    CHECK(tally.sat > 0);
    CHECK(tally.unsat > 0);
    CHECK(tally.unknown == 0);
  }
}

}  // namespace probant::test
