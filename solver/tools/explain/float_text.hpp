// Floats as programmers write them.
#pragma once

#include <string>

#include "solver/theories/floats/semantics_ieee.hpp"

namespace probant::tools::explain {

/// With the fewest digits that round back to the float: `0.1`, `-0.0`, `1e+30`, `inf`, `NaN`.
std::string in_decimal(floats::Format format, const mpz_class& rank);
/// Exactly, as in C: `0x1.99999ap-4`. The float is finite and not zero.
std::string in_hexadecimal(floats::Format format, const mpz_class& rank);

}  // namespace probant::tools::explain
