#include "solver/base/memory_use.hpp"

#include <array>
#include <cstdio>
#include <cstdlib>
#include <string_view>

namespace probant {

namespace {

std::uint64_t status_field(std::string_view name) {
  std::FILE* status = std::fopen("/proc/self/status", "re");
  if (status == nullptr) return 0;
  std::uint64_t value = 0;
  for (std::array<char, 256> line{}; value == 0 && std::fgets(line.data(), line.size(), status) != nullptr;) {
    if (std::string_view(line.data()).starts_with(name)) value = std::strtoull(&line[name.size()], nullptr, 10);
  }
  std::fclose(status);
  return value;
}

}  // namespace

std::uint64_t resident_kilobytes() { return status_field("VmRSS:"); }
std::uint64_t peak_kilobytes() { return status_field("VmHWM:"); }

}  // namespace probant
