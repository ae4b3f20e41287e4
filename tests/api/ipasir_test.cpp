#include "solver/api/ipasir.h"

#include <algorithm>
#include <memory>
#include <string>
#include <vector>

#include "tests/support/catch.hpp"

namespace {

using Handle = std::unique_ptr<void, void (*)(void*)>;

Handle make_solver() { return {ipasir_init(), ipasir_release}; }

void add(const Handle& solver, const std::vector<int32_t>& numbers) {
  for (const int32_t number : numbers) ipasir_add(solver.get(), number);
}

void add_pigeonhole(const Handle& solver, int holes) {
  for (int pigeon = 0; pigeon <= holes; ++pigeon) {
    for (int hole = 1; hole <= holes; ++hole) add(solver, {pigeon * holes + hole});
    add(solver, {0});
    for (int hole = 1; hole <= holes; ++hole) {
      for (int other = 0; other < pigeon; ++other) add(solver, {-(pigeon * holes + hole), -(other * holes + hole), 0});
    }
  }
}

TEST_CASE("IPASIR: clauses stay and assumptions do not") {
  CHECK(std::string(ipasir_signature()).starts_with("probant-"));
  const Handle solver = make_solver();
  add(solver, {-1, 2, 0, -2, INT32_MAX, 0});
  ipasir_assume(solver.get(), 1);
  REQUIRE(ipasir_solve(solver.get()) == 10);
  CHECK(ipasir_val(solver.get(), INT32_MAX) == INT32_MAX);
  CHECK(ipasir_val(solver.get(), -2) == 2);
  CHECK(ipasir_val(solver.get(), 77) == -77);
  CHECK(ipasir_val(solver.get(), -77) == -77);

  for (const int32_t number : {5, 1, -INT32_MAX}) ipasir_assume(solver.get(), number);
  CHECK(ipasir_val(solver.get(), 2) == 0);
  REQUIRE(ipasir_solve(solver.get()) == 20);
  CHECK(ipasir_failed(solver.get(), 1) == 1);
  CHECK(ipasir_failed(solver.get(), -INT32_MAX) == 1);
  CHECK(ipasir_failed(solver.get(), 5) == 0);
  CHECK(ipasir_failed(solver.get(), 6) == 0);

  CHECK(ipasir_solve(solver.get()) == 10);
  add(solver, {1, 0, -2, 0});
  CHECK(ipasir_solve(solver.get()) == 20);
  CHECK(ipasir_failed(solver.get(), 1) == 0);
}

TEST_CASE("IPASIR: blocking each model counts them all") {
  const Handle solver = make_solver();
  for (int32_t var = 1; var < 12; ++var) add(solver, {-var, -(var + 1), 0});
  int models = 0;
  for (; ipasir_solve(solver.get()) == 10; ++models) {
    std::vector<int32_t> clause;
    for (int32_t var = 1; var <= 12; ++var) clause.push_back(-ipasir_val(solver.get(), var));
    clause.push_back(0);
    add(solver, clause);
  }
  CHECK(models == 377);  // a Fibonacci number
}

TEST_CASE("IPASIR: a search can be stopped, resumed and listened to") {
  const Handle solver = make_solver();
  add_pigeonhole(solver, 7);
  int calls = 0;
  ipasir_set_terminate(solver.get(), &calls, [](void* data) { return ++*static_cast<int*>(data) > 3 ? 1 : 0; });
  CHECK(ipasir_solve(solver.get()) == 0);
  CHECK(calls == 4);

  std::vector<std::size_t> lengths;
  ipasir_set_terminate(solver.get(), nullptr, nullptr);
  ipasir_set_learn(solver.get(), &lengths, 8, [](void* data, int32_t* clause) {
    std::size_t length = 0;
    while (clause[length] != 0) ++length;
    static_cast<std::vector<std::size_t>*>(data)->push_back(length);
  });
  CHECK(ipasir_solve(solver.get()) == 20);
  REQUIRE(!lengths.empty());
  CHECK(*std::max_element(lengths.begin(), lengths.end()) == 8);
}

TEST_CASE("IPASIR: misuse gives no answer") {
  const Handle solver = make_solver();
  add(solver, {1});
  CHECK(ipasir_solve(solver.get()) == 0);
  add(solver, {0});
  CHECK(ipasir_solve(solver.get()) == 10);
  add(solver, {INT32_MIN, 0});
  CHECK(ipasir_solve(solver.get()) == 0);
}

}  // namespace
