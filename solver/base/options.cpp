#include "solver/base/options.hpp"

#include <array>

namespace probant {

std::span<const OptionInfo> option_table() {
#define PROBANT_ROW(name, initial, least, greatest, help) OptionInfo{#name, &Options::name, least, greatest, help},
  static constexpr std::array kTable = {PROBANT_OPTIONS(PROBANT_ROW)};
#undef PROBANT_ROW
  return kTable;
}

}  // namespace probant
