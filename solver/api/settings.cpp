#include "solver/api/settings.hpp"

#include <unistd.h>

#include <array>
#include <climits>

namespace probant::api {

std::string_view version() { return PROBANT_VERSION; }

std::string checker_beside_program() {
  std::array<char, PATH_MAX> buffer;
  const ssize_t size = readlink("/proc/self/exe", buffer.data(), buffer.size());
  // Where the system does not tell, the bare name is left, which is looked for on PATH.
  const std::string_view program(buffer.data(), size < 0 ? 0 : static_cast<std::size_t>(size));
  return std::string(program.substr(0, program.rfind('/') + 1)) + "probant-check";
}

}  // namespace probant::api
