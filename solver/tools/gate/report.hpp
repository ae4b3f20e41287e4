// The outcome of a whole gate.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "solver/base/budget.hpp"
#include "solver/tools/gate/finding.hpp"

namespace probant::tools::gate {

enum class Expectation : std::uint8_t { Sat, Unsat, Status, Any };

/// Empty for `Any`.
std::string_view describe(Expectation expectation);

/// What a run was asked, and by which programs it was done. The shards of one gate have the same.
struct Conditions {
  Expectation expected = Expectation::Any;
  Limits limits;  // the seconds and megabytes are of a problem, and the steps of a query
  std::uint64_t seed = 0;
  std::size_t seeds = 0;  // 0 if goals are not examined for fragility
  bool checks_vacuity = false;
  std::vector<std::string> goal_patterns;
  std::vector<std::string> exclusions;
  bool keeps_inputs = false;
  std::string revision;
  bool has_baseline = false;
  std::string solver_version;
  std::string checker_version;
  std::string checker_release;
  std::string checker_source_digest;
  std::string checker_digest;
  bool checks_twice = false;  // also with the verified checker
  std::string verified_checker_digest;
};

/// It has the problems whose positions in the whole list, counted from 1, are `index` modulo `count`.
struct Shard {
  [[nodiscard]] bool has(std::size_t position) const { return count == 0 || position % count + 1 == index; }

  std::size_t index = 0;
  std::size_t count = 0;  // 0 for a whole gate
  std::size_t all_problems = 0;
  std::string list_digest{};
};

/// What has passed in a baseline, and must pass again.
struct Demand {
  std::string path;
  bool whole = false;                // the problem itself
  std::vector<std::string> names{};  // of queries
  std::uint64_t unnamed = 0;         // further queries
};

struct Problem {
  [[nodiscard]] bool passed() const { return shortfall.empty(); }
  [[nodiscard]] bool fails_gate() const { return !passed() && known_failure.empty(); }
  [[nodiscard]] std::size_t count(Hypotheses hypotheses) const;
  [[nodiscard]] std::size_t count_fragile() const;

  std::string path;
  Finding finding;
  std::string shortfall;          // why it does not pass
  std::string known_failure;      // the reason for which it may fail, if it does
  std::vector<std::string> kept;  // copies in the evidence folder, one for each digest
  double seconds = 0;
  double processor_seconds = 0;
  std::uint64_t peak_kilobytes = 0;
};

/// What fails a gate, and is no verdict.
struct Fault {
  auto operator<=>(const Fault&) const = default;

  std::string path;  // of the file concerned, if there is one
  std::string text;
  std::uint64_t line = 0;
};

struct Report {
  [[nodiscard]] std::size_t count(Verdict verdict) const;
  [[nodiscard]] std::size_t count_passed() const;
  [[nodiscard]] bool is_empty() const { return problems.empty() && shard.all_problems == 0; }
  [[nodiscard]] bool passed() const;
  /// One line, as in `failed: 2 of 3 problems verified unsat (1 timeout) in 5.0 s`.
  [[nodiscard]] std::string summary() const;

  Conditions conditions;
  Shard shard;
  std::vector<Problem> problems;
  std::size_t excluded = 0;
  std::vector<Fault> faults;
  std::vector<Demand> carried_demands;  // unmet, of a baseline that the manifest replaces
  std::vector<std::string> notices;     // about this run alone
  bool has_times = true;                // a manifest has none
  double seconds = 0;
};

}  // namespace probant::tools::gate
