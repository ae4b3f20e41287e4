// Reads DIMACS CNF, as proofs/FORMAT.md defines it in section 9.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/input/source.hpp"

namespace probant::input {

/// Ctrl-Z, with which DOS ends a text file.
inline constexpr char kDosEnd = '\x1A';

struct Cnf {
  static constexpr std::int32_t kMaxVariables = (1 << 28) - 1;

  std::uint32_t variables = 0;  // as the header says
  std::uint32_t clauses = 0;
  std::uint32_t greatest_variable = 0;  // that occurs
  std::vector<std::int32_t> literals;   // each clause ends with 0
};

/// The message of a `SyntaxError` has the place. Nothing is allocated on the header's word alone.
Cnf read_dimacs(Source& source);

}  // namespace probant::input
