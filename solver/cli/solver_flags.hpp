// The flags that say how to solve, for any command that solves.
#pragma once

#include "solver/api/settings.hpp"
#include "solver/cli/arguments.hpp"

namespace probant::cli {

class SolverFlags {
 public:
  /// Adds the flags for checking, limits and search.
  explicit SolverFlags(Arguments& arguments);
  SolverFlags(const SolverFlags&) = delete;
  SolverFlags& operator=(const SolverFlags&) = delete;
  ~SolverFlags() = default;

  /// After parsing.
  [[nodiscard]] api::Settings settings() const;

 private:
  void add_tuning(Arguments& arguments);

  api::Settings settings_;
  std::uint64_t seed_ = 0;
  bool no_check_ = false;
  int proof_format_ = 0;
  int core_ = -1;
};

}  // namespace probant::cli
