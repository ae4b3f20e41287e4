// Several jobs on one problem: how another job comes to the same search, and a team of them in threads.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "solver/api/certifier.hpp"

namespace probant::sat::cubes {
class Follower;
}

namespace probant::api {

/// All that decides the state in which the first query's search starts.
struct Recipe {
  /// During that query.
  static Recipe of(Certifier& certifier);

  InputKind kind = InputKind::Script;
  std::string input;
  Options options;
  CoreKind core = CoreKind::Any;
  bool produce_cores = false;
  bool logs = false;
  std::uint64_t megabytes = 0;
};

/// Reads the input up to its first query, and leaves that to the follower. It prints nothing, and opens no file.
void replay(const Recipe& recipe, sat::cubes::Follower& follower);

/// The strategy for `--jobs`. `solo_steps`, if given, are taken alone before the other threads start.
std::unique_ptr<sat::Strategy> make_team(Certifier& certifier, std::uint32_t jobs,
                                         std::optional<std::uint64_t> solo_steps = std::nullopt);

}  // namespace probant::api
