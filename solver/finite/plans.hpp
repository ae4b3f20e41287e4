// Compiles clauses into plans, which find the instances that a change to one cell has made false or unit.
//
// No instance is ever stored. A plan is a join, as in a database: it starts with the cell's arguments and value in
// registers, binds the clause's other variables one after the other, and goes on while all literals are false. It may
// pass one literal that is still open, its miss. At the end it makes the miss true, or without one has a conflict.
//
// Every literal has a plan for the event that makes it false, so no false instance is overlooked. Which literals may be
// the miss only decides how early a conflict is seen.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/finite/layout.hpp"
#include "solver/finite/settings.hpp"
#include "solver/finite/structure.hpp"

namespace probant::finite {

/// Its cell is `base + r[a] * stride_a + r[b] * stride_b`, for the registers r.
struct Step {
  enum class Kind : std::uint8_t {
    Fold,    // r[result] = cell, for functions of more than two arguments
    Agree,   // r[a] == r[b]
    Differ,  // r[a] != r[b]
    Match,   // the cell has the value r[result]
    Refute,  // the cell cannot have the value r[result]
    Same,    // the cell and that of the next step have different values
    Lookup,  // r[result] = the cell's value
    End,
    Scan,   // for each r[target] below `count`
    Find,   // Scan and Match, with `stride` between the cells
    Sweep,  // Scan and Lookup
    List,   // for each cell of the function `base` whose value is r[result], with its arguments from r[target] on
  };

  Kind kind;
  bool may_miss = false;
  std::uint32_t base = 0;
  std::uint32_t a = 0;
  std::uint32_t stride_a = 0;
  std::uint32_t b = 0;
  std::uint32_t stride_b = 0;
  std::uint32_t result = 0;
  std::uint32_t target = 0;
  std::uint32_t count = 0;
  std::uint32_t stride = 0;
};

struct Plans {
  /// The positions of first steps.
  using Starts = std::vector<std::uint32_t>;

  Plans(const Layout& layout, const Structure& structure, const Settings& settings, Watch watch);

  std::vector<Step> steps;
  Starts at_start;
  std::vector<Starts> on_assignment;  // by function
  std::vector<Starts> on_removal;
  /// The registers below it hold their own number. It holds the event's value, and those after it the arguments.
  std::uint32_t event_register = 0;
  std::uint32_t register_count = 0;
  /// An estimate of the steps that it takes to fill all tables once.
  double cost = 0;
};

}  // namespace probant::finite
