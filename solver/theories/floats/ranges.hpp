// Ranges of floats, and the test by which the axiom `float-bounds` cuts them (proofs/FORMAT.md, section 14).
#pragma once

#include <algorithm>
#include <array>

#include "solver/sat/literal.hpp"
#include "solver/theories/floats/ranks.hpp"

namespace probant::floats {

/// The ranks from `low` to `high`, which may be none, and perhaps NaN.
struct Range {
  Rank low = 1;
  Rank high = 0;
  bool nan = false;

  static Range whole(Format format) { return {~format.infinity<Rank>(), format.infinity<Rank>(), true}; }
  static Range of(Format format, Rank rank) {
    return rank == format.nan<Rank>() ? Range{1, 0, true} : Range{rank, rank};
  }

  [[nodiscard]] bool has_numbers() const { return low <= high; }
  [[nodiscard]] bool is_empty() const { return !nan && !has_numbers(); }
  [[nodiscard]] bool is_single() const { return nan ? !has_numbers() : low == high; }
  [[nodiscard]] bool meets(const Range& other) const {
    return (nan && other.nan) || std::max(low, other.low) <= std::min(high, other.high);
  }
  [[nodiscard]] bool contains(const Range& other) const {
    return (nan || !other.nan) && (!other.has_numbers() || (low <= other.low && other.high <= high));
  }
};

/// What ties up to four floats together: an atom its two sides, and a term itself and its operands.
struct Relation {
  enum class Kind : std::uint8_t { Equal, LessEqual, Ite, Operator };
  using Ranges = std::array<Range, 4>;

  Kind kind;
  std::uint8_t size = 0;
  bool has_any_mode = false;
  bool is_square = false;
  Operation operation{};

  [[nodiscard]] bool is_atom() const { return kind == Kind::Equal || kind == Kind::LessEqual; }
  /// False only if no values in the ranges are so related. `truth` is that of the atom, or of the condition.
  [[nodiscard]] bool is_possible(sat::Value truth, const Ranges& ranges) const;
  /// Of an operator: the hull of its results.
  [[nodiscard]] Range image(const Ranges& ranges) const;
};

/// Whether `float-bounds` takes the operator as a reason.
bool is_monotone(Op op);

}  // namespace probant::floats
