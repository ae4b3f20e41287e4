// The finite model search with several threads.
#include "tests/finite/problems.hpp"
#include "tests/support/catch.hpp"

namespace probant::test {

TEST_CASE("threads that share a search count the same classes") {
  const FiniteProblem semigroups(std::string(kProduct) + kAssociative);
  const FiniteProblem groups(std::string(kProduct) + kAssociative + kLeftInverses);
  // The hidden function of the witnesses is filled last, and must not multiply the models.
  const FiniteProblem regular(std::string(kProduct) + kAssociative +
                              "(assert (forall ((x U)) (exists ((y U)) (= (m x (m y x)) x))))");
  const auto count = [](const FiniteProblem& problem, std::uint32_t size, std::uint32_t jobs, finite::Counters& total) {
    const FoundModels found(problem.theory, problem.theory.uniform_sizes(size), {.all = true, .jobs = jobs});
    CHECK(found.outcome == finite::Outcome::Complete);
    total.add(found.counters);
    return found.models.size();
  };
  finite::Counters total;
  const std::size_t regular_classes = count(regular, 5, 1, total);
  for (const std::uint32_t jobs : {2, 5}) {
    CHECK(count(semigroups, 5, jobs, total) == 1915);
    CHECK(count(groups, 16, jobs, total) == 14);
    CHECK(count(regular, 5, jobs, total) == regular_classes);
  }
  // Whether a thread asks in time is up to the scheduler, but sooner or later one does.
  for (int round = 0; round < 200 && total[finite::Count::Shared] == 0; ++round)
    CHECK(count(semigroups, 5, 3, total) == 1915);
  CHECK(total[finite::Count::Shared] > 0);
}

TEST_CASE("a thread for the SAT encoding runs beside those of the cell search") {
  const FiniteProblem problem(std::string(kProduct) + kCancellative +
                              "(assert (forall ((x U) (y U)) (and (= (m x x) x) (= (m (m x y) (m y x)) x))))");
  for (const auto& [size, models] : {std::pair(7U, 0U), {8U, 1U}}) {
    const FoundModels found(problem.theory, problem.theory.uniform_sizes(size), {.jobs = 3});
    CHECK(found.outcome == finite::Outcome::Complete);
    CHECK(found.models.size() == models);
  }
}

TEST_CASE("threads stop at the first model, at the end of the tree and at a limit") {
  const FiniteProblem problem(std::string(kProduct) + kAssociative + kLeftInverses +
                              "(assert (exists ((x U) (y U)) (distinct (m x y) (m y x))))");
  const auto search = [&](std::uint32_t size, const Limits& limits, finite::Outcome outcome) {
    const FoundModels found(problem.theory, problem.theory.uniform_sizes(size), {.jobs = 3}, limits);
    CHECK(found.outcome == outcome);
    return found.models.size();
  };
  CHECK(search(14, {}, finite::Outcome::Complete) == 1);
  CHECK(search(15, {}, finite::Outcome::Complete) == 0);
  CHECK(search(77, {.steps = 100}, finite::Outcome::Stopped) == 0);
}

}  // namespace probant::test
