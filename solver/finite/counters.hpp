// What the finite model search counts. Each thread has its own.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "solver/base/statistics.hpp"

namespace probant::finite {

enum class Count : std::uint8_t {
  Searches,
  Nodes,
  Work,
  Probed,
  Symmetric,
  Dominated,
  Leaves,
  Nauty,
  Shared,
  Clauses,
  Conflicts
};

class Counters {
 public:
  std::uint64_t& operator[](Count count) { return counts_[static_cast<std::size_t>(count)]; }
  void add(const Counters& other) {
    for (std::size_t i = 0; i < counts_.size(); ++i) counts_[i] += other.counts_[i];
  }
  void report(Statistics& statistics) const {
    for (std::size_t i = 0; i < counts_.size(); ++i) statistics.add("finite." + std::string(kNames[i]), counts_[i]);
  }

 private:
  static constexpr std::array<std::string_view, 11> kNames = {
      "sizes",           "nodes",  "work",        "lookahead-removals", "symmetric-values",
      "dominated-nodes", "leaves", "nauty-calls", "shared-branches",    "sat-clauses",
      "sat-conflicts"};

  std::array<std::uint64_t, kNames.size()> counts_{};
};

}  // namespace probant::finite
