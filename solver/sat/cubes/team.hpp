// A lead with helpers in threads. Each helper reads the input again, into a solver of its own.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <thread>
#include <vector>

#include "solver/sat/cubes/roles.hpp"

namespace probant::sat::cubes {

struct Post;

/// For one search.
class Team : public Lead {
 public:
  /// Brings a new solver to the fork, with the follower as its strategy. It runs in several threads at once.
  using Replay = std::function<void(Follower&)>;

  /// `prepare` is called in the lead's thread, once the problem looks hard.
  Team(std::uint32_t workers, std::optional<std::uint64_t> solo_steps, std::function<Replay()> prepare);
  /// The answer does not wait for the helpers to end; this does.
  ~Team() override;

 private:
  void warm_up() override;
  bool spread(const Fork& fork, Conqueror& conqueror, Ledger& ledger) override;
  void dismiss() override;

  std::function<Replay()> prepare_;
  std::unique_ptr<Post> post_;
  std::vector<std::thread> helpers_;
};

}  // namespace probant::sat::cubes
