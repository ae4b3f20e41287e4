// Gaussian elimination, through the real checker, since its proofs define terms.
#include <array>
#include <bit>
#include <numeric>

#include "tests/sat/harness.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/differential.hpp"
#include "tests/support/programs.hpp"

namespace probant::sat::test {
namespace {

void add_parity(Cnf& cnf, const std::vector<Var>& vars, bool is_odd) {
  for (std::uint32_t bits = 0; bits < 1U << vars.size(); ++bits) {
    if ((std::popcount(bits) % 2 != 0) == is_odd) continue;
    Literals& clause = cnf.emplace_back();
    for (const Var var : vars) clause.emplace_back(var, (bits >> clause.size() & 1U) != 0);
  }
}

std::string dimacs(const Cnf& cnf, std::uint32_t vars) {
  std::string text = "p cnf " + std::to_string(vars) + " " + std::to_string(cnf.size()) + "\n";
  for (const Literals& clause : cnf) {
    for (const Lit lit : clause) text += (lit.negative() ? "-" : "") + std::to_string(lit.var() + 1) + " ";
    text += "0\n";
  }
  return text;
}

/// Returns how much elimination has found.
int expect_with_lrat(const std::string& formula, bool is_satisfiable, std::vector<std::string> command) {
  using namespace probant::test;
  const Scratch scratch;
  const std::string path = scratch.write("formula.cnf", formula);
  const std::string answer = is_satisfiable ? "sat" : "unsat";
  command.insert(command.begin(), {program("probant"), path, "--engine=cdcl", "--stats", "--expect", answer,
                                   "--proof-format=lrat", "--proof", scratch.path("proof")});
  const Run result = run(command);
  INFO(formula.substr(0, 2000) << result.out << result.err);
  REQUIRE(result.code == 0);
  REQUIRE(run({program("probant-check"), path, scratch.path("proof")}).out == "verified " + answer + "\n");
  const std::string name = "sat.parities ";
  const std::string report = result.out + result.err;
  return std::stoi(report.substr(report.find(name) + name.size()));
}

TEST_CASE("random parity constraints among other clauses agree with brute force") {
  std::array<int, 2> helped{};
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    Random random(seed);
    const std::uint32_t vars = 12;
    Cnf cnf = random_cnf(random, vars, 6, 3);
    for (const Literals& shape : random_cnf(random, vars, 8 + random.below(6), 3 + random.below(4))) {
      std::vector<Var> members;
      for (const Lit lit : shape) members.push_back(lit.var());
      add_parity(cnf, members, random.coin());
    }
    const bool expected = satisfiable(cnf, vars);
    helped.at(expected ? 1 : 0) +=
        expect_with_lrat(dimacs(cnf, vars), expected, {"--inprocess=2", "--lucky=0"}) > 0 ? 1 : 0;
  }
  CHECK(helped[0] >= 5);
  CHECK(helped[1] >= 5);
}

TEST_CASE("parities on the edges of an expander need no search, whether they have a solution or not") {
  const std::uint32_t vertices = 200;
  const bool is_odd = GENERATE(false, true);
  Random random(1);
  std::vector<std::vector<Var>> edges(vertices);
  Var count = 0;
  for (int cycle = 0; cycle < 2; ++cycle) {
    std::vector<std::uint32_t> order(vertices);
    std::iota(order.begin(), order.end(), 0);
    for (std::uint32_t last = vertices; last > 1; --last) std::swap(order[last - 1], order[random.below(last)]);
    for (std::uint32_t place = 0; place < vertices; ++place, ++count) {
      for (const std::uint32_t end : {place, (place + 1) % vertices}) edges[order[end]].push_back(count);
    }
  }
  Cnf cnf;
  for (std::uint32_t vertex = 0; vertex < vertices; ++vertex) add_parity(cnf, edges[vertex], vertex > 0 || !is_odd);
  CHECK((expect_with_lrat(dimacs(cnf, count), !is_odd, {"--steps=20000"}) > 0) == is_odd);
}

TEST_CASE("two orders of a long exclusive or are equal in a script") {
  std::string names;
  std::array<std::string, 2> orders;
  for (int name = 0; name < 101; ++name) {
    names += "(declare-const p" + std::to_string(name) + " Bool)";
    orders[0] += " p" + std::to_string(name);
    orders[1] += " p" + std::to_string(name * name * name % 101);
  }
  const std::string query =
      "(push) (assert (distinct (xor" + orders[0] + ") (xor" + orders[1] + "))) (check-sat) (pop)";
  CHECK(probant::test::certified_answers(names + query + query + "(check-sat)", {"--steps=50000"}) ==
        "unsat unsat sat");
}

}  // namespace
}  // namespace probant::sat::test
