// Each component owns its counters and reports them into this list when asked.
#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace probant {

class Statistics {
 public:
  using Entry = std::pair<std::string, std::uint64_t>;

  /// Names read like `sat.conflicts`.
  void add(std::string name, std::uint64_t count) { entries_.emplace_back(std::move(name), count); }
  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }

 private:
  std::vector<Entry> entries_;
};

}  // namespace probant
