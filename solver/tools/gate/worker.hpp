// One problem of a gate, in a process of its own.
//
// Without an evidence folder the checker follows the search, as in any run. With one, the certificate is trimmed and
// stored first, and the checker reads that very file: what was verified is what is kept.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace probant::tools::gate {

struct Job {
  static Job read(const std::string& path, const std::string& record);
  /// Starts a worker of this program.
  [[nodiscard]] std::vector<std::string> command(const std::string& program) const;

  std::string path;
  std::string evidence;  // the folder, or empty
  std::string stem;      // of its files there
  bool may_solve = true;
  bool may_check = true;
  bool wants_digests = false;
  std::uint64_t megabytes = 0;
  std::uint64_t steps = 0;
  std::uint64_t seed = 0;
};

/// Prints findings, a line each, and ends the process. The last line is the result. One more comes before any search,
/// so that what is known by then survives a time-out.
[[noreturn]] void work(const Job& job);

}  // namespace probant::tools::gate
