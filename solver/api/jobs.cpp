#include "solver/api/jobs.hpp"

#include "solver/api/cnf_session.hpp"
#include "solver/api/session.hpp"
#include "solver/sat/cubes/team.hpp"

namespace probant::api {

Recipe Recipe::of(Certifier& certifier) {
  const Settings& settings = certifier.settings();
  return {certifier.input_kind(), std::string(certifier.input()), settings.options,         settings.core,
          settings.produce_cores, certifier.writer() != nullptr,  settings.limits.megabytes};
}

void replay(const Recipe& recipe, sat::cubes::Follower& follower) {
  Settings settings;
  settings.options = recipe.options;
  settings.core = recipe.core;
  settings.produce_cores = recipe.produce_cores;
  settings.limits.megabytes = recipe.megabytes;
  Certifier certifier(settings);
  certifier.set_strategy(follower);
  if (recipe.logs) certifier.set_tap(follower);
  // An interruption ends the whole run, so nothing after the query is read.
  certifier.budget().set_observer([&] { return follower.is_wanted() || !certifier.interrupt(); });

  input::Source source("", recipe.input);
  if (recipe.kind == InputKind::Dimacs) {
    Channel unread = Channel::nowhere();
    CnfSession(certifier).run(source, unread);
    return;
  }
  Session session(certifier, Channel::nowhere(), Channel());
  recipe.kind == InputKind::Script ? session.run(source) : session.execute(source.text());
}

std::unique_ptr<sat::Strategy> make_team(Certifier& certifier, std::uint32_t jobs,
                                         std::optional<std::uint64_t> solo_steps) {
  return std::make_unique<sat::cubes::Team>(jobs, solo_steps, [&certifier]() -> sat::cubes::Team::Replay {
    const auto recipe = std::make_shared<const Recipe>(Recipe::of(certifier));
    return [recipe](sat::cubes::Follower& follower) { replay(*recipe, follower); };
  });
}

}  // namespace probant::api
