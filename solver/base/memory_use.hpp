// The memory that this process holds, as Linux reports it. Elsewhere both are 0.
#pragma once

#include <cstdint>

namespace probant {

std::uint64_t resident_kilobytes();
std::uint64_t peak_kilobytes();

}  // namespace probant
