#include <set>
#include <vector>

#include "solver/base/budget.hpp"
#include "solver/base/id_table.hpp"
#include "solver/base/options.hpp"
#include "solver/base/random.hpp"
#include "solver/base/stack_arena.hpp"
#include "tests/support/catch.hpp"

namespace probant {

TEST_CASE("an id table agrees with a set, also when hashes collide and wrap around") {
  Random random(1);
  IdTable table;
  std::set<std::uint32_t> expected;
  const auto hash = [](std::uint32_t id) { return UINT32_MAX - id % 7; };
  for (int round = 0; round < 5000; ++round) {
    const std::uint32_t id = random.below(200);
    const bool present = table.find(hash(id), [&](std::uint32_t other) { return other == id; }) == id;
    REQUIRE(present == expected.contains(id));
    if (present) {
      table.erase(hash(id), id);
      expected.erase(id);
    } else {
      table.insert(hash(id), id);
      expected.insert(id);
    }
  }
  CHECK(table.size() == expected.size());
}

TEST_CASE("arrays in an arena stay where they are, and truncating frees their room") {
  StackArena<int> arena;
  const std::vector<int> items = {1, 2, 3};
  const auto first = arena.store(items);
  const auto mark = arena.mark();
  const int* second = arena.store(items).data();
  for (int round = 0; round < 10000; ++round) arena.store(items);
  CHECK(std::vector<int>(first.begin(), first.end()) == items);
  arena.truncate(mark);
  CHECK(arena.store(items).data() == second);
}

TEST_CASE("a step limit is exact, and ends with its query") {
  Budget budget;
  budget.start({.steps = 300});
  int allowed = 0;
  while (budget.spend()) ++allowed;
  CHECK(allowed == 300);
  CHECK(budget.stop() == Stop::Steps);
  budget.start({});
  CHECK(budget.spend(1000));
  budget.set_observer([] { return false; });
  CHECK_FALSE(budget.spend(1000));
  CHECK(describe(budget.stop()) == "interrupted");
}

TEST_CASE("pairs of equal sum seldom get one sum of hashes") {
  std::set<std::uint32_t> sums;
  for (std::uint32_t low = 0; low < 100000; ++low) sums.insert(summable_hash(low) + summable_hash(500000 - low));
  CHECK(sums.size() > 99900);
}

TEST_CASE("every option's default is within its range") {
  const Options defaults;
  for (const OptionInfo& option : option_table()) {
    INFO(option.flag);
    CHECK(option.min <= defaults.*option.field);
    CHECK(defaults.*option.field <= option.max);
  }
}

}  // namespace probant
