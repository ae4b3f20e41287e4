// Fixes the number of elements of a script's declared sorts.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>

#include "solver/input/translation.hpp"

namespace probant::input {

struct DomainSizes {
  static constexpr std::uint32_t kMaxSize = 65536;

  std::uint32_t others = 0;                                   // of a sort that is not named; 0 leaves it open
  std::map<std::string, std::uint32_t, std::less<>> by_name;  // as the input spells it
};

/// The script with a constant for each element, and two assertions after each `declare-sort`: that its constants
/// differ, and that there is nothing else. Nothing tells the constants apart, so the symmetry rule applies to them.
std::string with_domains(const Translation& translation, const DomainSizes& sizes);

}  // namespace probant::input
