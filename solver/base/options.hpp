// Every tuning option, in one table with its default, range and help. The command line is made from the table.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace probant {

// clang-format off
// OPTION(name, default, least, greatest, help)
#define PROBANT_OPTIONS(OPTION) \
  /* General */ \
  OPTION(seed, 0, 0, INT32_MAX, "Seed of all random choices") \
  \
  /* SAT */ \
  \
  /* Simplification */ \
  OPTION(solve_equalities, 1, 0, 1, "Substitute constants that an assertion defines") \
  \
  /* Equality */ \
  \
  /* Arithmetic */ \
  \
  /* End of the table */
// clang-format on

struct Options {
#define PROBANT_FIELD(name, initial, least, greatest, help) std::int32_t name = initial;
  PROBANT_OPTIONS(PROBANT_FIELD)
#undef PROBANT_FIELD
};

struct OptionInfo {
  std::string_view name;
  std::int32_t Options::*field;
  std::int32_t least;
  std::int32_t greatest;
  std::string_view help;
};

std::span<const OptionInfo> option_table();

}  // namespace probant
