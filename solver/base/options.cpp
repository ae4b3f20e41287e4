#include "solver/base/options.hpp"

#include <array>

namespace probant {

std::span<const OptionInfo> option_table() {
#define PROBANT_ROW(field, flag, initial, min, max, help) OptionInfo{flag, &Options::field, min, max, help},
  static constexpr std::array kTable = {PROBANT_OPTIONS(PROBANT_ROW)};
#undef PROBANT_ROW
  return kTable;
}

}  // namespace probant
