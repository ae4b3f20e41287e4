// Teams of threads within this process, for the thread sanitizer. tests/cubes has the checker judge their certificates.
#include <algorithm>
#include <atomic>

#include "solver/api/cnf_session.hpp"
#include "solver/api/jobs.hpp"
#include "solver/api/session.hpp"
#include "solver/sat/cubes/team.hpp"
#include "tests/cubes/problems.hpp"
#include "tests/support/catch.hpp"

namespace probant::test {
namespace {

// Enough for the helpers to arrive in time.
#ifdef __SANITIZE_THREAD__
constexpr std::uint32_t kTeamVariables = 120;
#else
constexpr std::uint32_t kTeamVariables = 190;
#endif

struct TeamRun {
  sat::Result result;
  Statistics statistics;

  [[nodiscard]] std::uint64_t count(const std::string& name) const {
    const auto found = std::ranges::find(statistics.entries(), name, &Statistics::Entry::first);
    return found == statistics.entries().end() ? 0 : found->second;
  }
};

TeamRun solve_text(const std::string& text, api::Certifier& certifier) {
  input::Source source("problem", text);
  TeamRun run{};
  if (text.starts_with("p cnf")) {
    api::Channel out;
    run.result = api::CnfSession(certifier).run(source, out).result;
  } else {
    api::Session session(certifier, api::Channel(), api::Channel());
    session.run(source);
    run.result = session.last_answer().result;
  }
  certifier.report(run.statistics);
  return run;
}

api::Settings logging(int engine = 0) {
  api::Settings settings;
  settings.proof_path = "/dev/null";
  settings.options.engine = engine;
  return settings;
}

TeamRun solve_with_jobs(const std::string& text, std::uint32_t jobs, const api::Settings& settings) {
  api::Certifier certifier(settings);
  const auto team = api::make_team(certifier, jobs, 0);
  if (jobs > 1) certifier.set_strategy(*team);
  return solve_text(text, certifier);
}

/// A team whose one helper runs `replay` in place of the usual one. The lead waits until that has returned.
TeamRun solve_with_helpers(const std::string& text,
                           const std::function<void(api::Recipe, sat::cubes::Follower&)>& replay) {
  api::Certifier certifier(logging());
  std::atomic<bool> has_tried = false;
  bool has_started = false;
  certifier.budget().set_observer([&] {
    if (has_started) has_tried.wait(false);
    return true;
  });
  sat::cubes::Team team(2, 0, [&]() -> sat::cubes::Team::Replay {
    has_started = true;
    return [&, recipe = api::Recipe::of(certifier)](sat::cubes::Follower& follower) {
      const std::shared_ptr<void> at_end(nullptr, [&](void*) {
        has_tried = true;
        has_tried.notify_all();
      });
      replay(recipe, follower);
    };
  });
  certifier.set_strategy(team);
  return solve_text(text, certifier);
}

TEST_CASE("a team answers as one job does") {
  for (const int engine : {0, 1}) {
    std::uint64_t cuts = 0;
    int unsat = 0;
    constexpr int kSeeds = 6;
    for (int seed = 0; seed < kSeeds; ++seed) {
      CAPTURE(engine, seed);
      const std::string text = random_cnf(kTeamVariables, seed, seed % 2 == 0 ? 40 : 45);
      const TeamRun run = solve_with_jobs(text, 2 + seed % 3, seed == 0 ? api::Settings{} : logging(engine));
      REQUIRE(run.result == solve_with_jobs(text, 1, {}).result);
      cuts += run.count("cubes.cuts");
      unsat += run.result == sat::Result::Unsat ? 1 : 0;
    }
    CHECK(cuts > 0);
    CHECK((unsat > 0 && unsat < kSeeds));
  }
}

TEST_CASE("a team shares lemmas of theories") {
  const TeamRun run = solve_with_jobs(crowded_numbers("Real", 7, 5) + "(check-sat)", 3, logging());
  CHECK(run.result == sat::Result::Unsat);
  CHECK(run.count("cubes.shared-lemmas") > 0);
  CHECK(solve_with_jobs(injection_with_gap(9), 3, logging()).result == sat::Result::Unsat);
}

TEST_CASE("a limit ends all threads") {
  api::Settings settings = logging();
  settings.limits.seconds = 0.1;
  CHECK(solve_with_jobs(crowded_numbers("Real", 20, 18) + "(check-sat)", 4, settings).result == sat::Result::Unknown);
}

TEST_CASE("the lead does without a helper that fails or reads another problem") {
  const std::string text = crowded_numbers("Real", 6, 4) + "(check-sat)";
  const TeamRun failed =
      solve_with_helpers(text, [](const api::Recipe&, sat::cubes::Follower&) { throw std::bad_alloc(); });
  CHECK(failed.result == sat::Result::Unsat);

  const TeamRun misled = solve_with_helpers(text, [](api::Recipe recipe, sat::cubes::Follower& follower) {
    recipe.input = crowded_numbers("Real", 5, 9) + "(check-sat)";
    api::replay(recipe, follower);
  });
  CHECK(misled.result == sat::Result::Unsat);
  CHECK(misled.count("cubes.helpers") == 0);
}

}  // namespace
}  // namespace probant::test
