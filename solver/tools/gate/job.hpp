// What the gate asks of a worker, which is a process of its own.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "solver/api/settings.hpp"

namespace probant::tools::gate {

struct Job {
  static Job read(const std::string& path, const std::string& record);
  /// Starts a worker of this program.
  [[nodiscard]] std::vector<std::string> command(const std::string& program) const;
  /// With the limits and the seed, and with no checker.
  [[nodiscard]] api::Settings settings() const;

  std::string path;
  std::string evidence{};  // the folder, or empty
  std::string stem{};      // of its files there
  bool may_solve = true;
  bool may_check = true;
  bool wants_digests = false;
  bool wants_progress = false;
  bool checks_twice = false;  // which needs an evidence folder
  bool is_examination = false;
  Limits limits{};  // of each query
  std::uint64_t seed = 0;
  std::uint64_t seed_shift = 0;  // also of a seed that the script sets
};

/// Does the job, prints what it finds, and ends the process.
[[noreturn]] void work(const Job& job);

}  // namespace probant::tools::gate
