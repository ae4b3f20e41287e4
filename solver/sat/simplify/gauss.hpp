// A sparse system of linear equations over GF(2), brought into echelon form.
//
// The pivot is a variable in the fewest rows, in the shortest of them (Markowitz), so a circuit costs no fill. Each row
// remembers which earlier pivot rows were added to it, and so any consequence can be traced to the equations as given.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "solver/sat/simplify/effort.hpp"

namespace probant::sat {

/// The sum of the variables, which are in ascending order, is odd or even.
struct Parity {
  std::vector<Var> vars;
  bool is_odd = false;

  Parity& operator+=(const Parity& other);
};

class Gauss {
 public:
  using Row = std::uint32_t;
  /// A variable's values in 128 solutions.
  using Signature = std::array<std::uint64_t, 2>;

  Gauss(const std::vector<Parity>& equations, Formula& formula, Effort& effort);

  /// Goes on until all rows are done, or the effort is spent; the rest then do not count. Returns equations whose sum
  /// is 0 = 1, if it finds such.
  std::optional<std::vector<Row>> eliminate();
  /// By variable, from the values of those that are no pivot.
  void complete(std::vector<Signature>& values) const;
  /// Equations with this sum, or none.
  std::optional<std::vector<Row>> explain(Parity consequence);

 private:
  static constexpr Row kNone = UINT32_MAX;

  struct Entry {
    Parity parity;
    std::vector<Row> added{};    // pivot rows
    std::uint32_t rank = kNone;  // among those
  };

  std::vector<Row> take_rows_of(Var var);
  std::vector<Row> trace(const std::vector<Row>& rows);

  Formula& formula_;
  Effort& effort_;
  std::vector<Entry> rows_;
  std::vector<std::vector<Row>> columns_;  // by variable: the rows that have had it
  std::vector<std::uint32_t> counts_;      // by variable: how many of those that are no pivot rows have it now
  std::vector<std::pair<Var, Row>> pivots_;
  std::vector<std::uint32_t> ranks_;  // by variable
};

}  // namespace probant::sat
