// The order in which the cell search fills the tables, and the choice of techniques from a theory's structure.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/finite/layout.hpp"
#include "solver/finite/settings.hpp"
#include "solver/finite/structure.hpp"

namespace probant::finite {

struct Agenda {
  struct Entry {
    Cell cell;
    std::uint32_t stage;  // all cells of one come before those of the next
    std::uint32_t group;  // within one, the cell with the fewest values goes first
  };

  Agenda(const Layout& layout, const Structure& structure, const Settings& settings, CellOrder asked, Watch watch = {});

  CellOrder order;
  bool xlnh;
  /// For XLNH: the function of which one line is filled first, as a map of its last argument. It may be `kAbsent`.
  std::uint32_t lead = kAbsent;
  /// With the order `Smallest`, a group is one more than the greatest argument.
  std::vector<Entry> entries;
};

}  // namespace probant::finite
