// Linear constraints as bounds on variables, and which of them hold now. Nothing here knows of terms or proofs.
//
// A variable is a leaf, or names a sum of leaves with coprime integer coefficients. An atom is a lower and an upper
// bound on one variable, each with the literal that asserts it:
//
//   inequality   x ≤ k when the literal is true, and x ≥ k + 1 or x ≥ k + δ when it is false
//   equality     x ≥ k and x ≤ k, both under one literal
//
// Bounds on an integral variable are integers. Bounds never change, so an explanation is a list of their numbers.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "solver/base/id_table.hpp"
#include "solver/base/span.hpp"
#include "solver/sat/literal.hpp"
#include "solver/theories/arithmetic/delta_rational.hpp"

namespace probant::arithmetic {

using Variable = std::uint32_t;
using AtomId = std::uint32_t;
/// Twice the atom, plus one for its upper bound.
using BoundId = std::uint32_t;

inline constexpr Variable kNoVariable = UINT32_MAX;
inline constexpr AtomId kNoAtom = UINT32_MAX;
inline constexpr BoundId kNoBound = UINT32_MAX;

constexpr BoundId bound_of(AtomId atom, bool upper) { return 2 * atom + (upper ? 1 : 0); }
constexpr AtomId atom_of(BoundId bound) { return bound >> 1; }
constexpr bool is_upper(BoundId bound) { return (bound & 1U) != 0; }

struct Summand {
  Variable variable;
  Rational coefficient;

  bool operator==(const Summand&) const = default;
};

using Sum = std::vector<Summand>;

struct Bound {
  DeltaRational value;
  double estimate;  // of the value, for heuristics and filters
  Variable variable;
  sat::Lit literal;
};

/// A bound and its positive multiplier. The premises of a conflict, each read as x ≤ k or −x ≤ −k, add up to 0 ≤ k for
/// a negative k.
struct Premise {
  BoundId bound;
  Rational multiplier;
};

using Premises = std::vector<Premise>;

class Constraints {
 public:
  /// An entry of the trail: `bound` holds, and is tighter than the one that it replaced.
  struct Change {
    BoundId bound;
    BoundId replaced;
  };

  // Variables. A sum has a greater number than its leaves.

  Variable add_leaf(bool integral);
  /// The one variable for these summands, two or more, in this order.
  Variable add_sum(Sum sum);
  [[nodiscard]] std::uint32_t variable_count() const { return static_cast<std::uint32_t>(variables_.size()); }
  /// Empty for a leaf.
  [[nodiscard]] const Sum& sum(Variable variable) const { return variables_[variable].sum; }
  [[nodiscard]] bool is_leaf(Variable variable) const { return sum(variable).empty(); }
  [[nodiscard]] bool is_integral(Variable variable) const { return variables_[variable].integral; }
  /// Adds `factor` times the variable's leaves to `total`, without combining them.
  void expand(Variable variable, const Rational& factor, Sum& total) const;

  // Atoms.

  /// `literal` says that the variable is at most `limit`, which is rounded down if the variable is integral.
  AtomId add_inequality(Variable variable, const DeltaRational& limit, sat::Lit literal);
  /// `literal` implies that the variable is `value`, which is an integer if the variable is integral.
  AtomId add_equality(Variable variable, const Rational& value, sat::Lit literal);
  [[nodiscard]] std::uint32_t atom_count() const { return static_cast<std::uint32_t>(bounds_.size() / 2); }
  [[nodiscard]] const Bound& bound(BoundId id) const { return bounds_[id]; }
  [[nodiscard]] const DeltaRational& value(BoundId id) const { return bounds_[id].value; }
  [[nodiscard]] bool is_equality(AtomId atom) const {
    return bounds_[bound_of(atom, false)].literal == bounds_[bound_of(atom, true)].literal;
  }
  /// In an order in which neither the lower nor the upper bounds ever decrease.
  std::span<const AtomId> atoms(Variable variable) {
    Info& info = variables_[variable];
    if (info.sorted != info.atoms.size()) sort_atoms(info);
    return info.atoms;
  }
  /// The inequality with this upper bound, or `kNoAtom`.
  AtomId find_inequality(Variable variable, const DeltaRational& limit);
  /// Forgets the variables and atoms from these numbers on. None of their bounds may hold.
  void truncate(std::uint32_t variables, std::uint32_t atoms);

  // The bounds that hold.

  /// The tightest on that side, or `kNoBound`.
  [[nodiscard]] BoundId current(Variable variable, bool upper) const { return current_[variable][upper ? 1 : 0]; }
  [[nodiscard]] BoundId lower(Variable variable) const { return current(variable, false); }
  [[nodiscard]] BoundId upper(Variable variable) const { return current(variable, true); }
  [[nodiscard]] bool is_free(Variable variable) const { return (lower(variable) & upper(variable)) == kNoBound; }
  [[nodiscard]] bool is_fixed(Variable variable) const {
    return lower(variable) != kNoBound && upper(variable) != kNoBound &&
           value(lower(variable)) == value(upper(variable));
  }
  /// Whether the number lies beyond the bound. Nothing lies beyond `kNoBound`.
  [[nodiscard]] bool violates(const DeltaRational& number, BoundId id) const {
    return id != kNoBound && (is_upper(id) ? number > value(id) : number < value(id));
  }
  /// The current bound that leaves no room for this one, or `kNoBound`.
  [[nodiscard]] BoundId contradiction(BoundId id) const {
    const BoundId opposite = current(bound(id).variable, !is_upper(id));
    return violates(value(id), opposite) ? opposite : kNoBound;
  }
  /// Lets a bound hold that has no contradiction. It enters the trail only if it is tighter than the current one.
  void tighten(BoundId id);
  [[nodiscard]] const std::vector<Change>& trail() const { return trail_; }
  /// Of a bound on the trail.
  [[nodiscard]] BoundId replaced(BoundId id) const { return trail_[places_[id]].replaced; }
  void backtrack(std::size_t trail_size);

 private:
  struct Info {
    Sum sum;
    std::vector<AtomId> atoms;
    std::uint32_t sorted = 0;  // how many of the first atoms are in order
    bool integral = false;
  };

  AtomId add_atom(Variable variable, DeltaRational low, sat::Lit low_literal, DeltaRational high,
                  sat::Lit high_literal);
  void sort_atoms(Info& info);

  std::vector<Info> variables_;
  IdTable sum_index_;
  std::vector<Bound> bounds_;
  std::vector<std::array<BoundId, 2>> current_;
  std::vector<Change> trail_;
  std::vector<std::uint32_t> places_;  // of the bounds on the trail
};

/// Sorts the summands by variable, adds up those of one variable, and drops the zeros.
void combine(Sum& sum);
/// Divides the sum by the positive number that leaves coprime integers, and returns that number; 1 for an empty sum.
Rational make_primitive(Sum& sum);

}  // namespace probant::arithmetic
