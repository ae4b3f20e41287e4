// The simplifications, each in a file of its own. All start and end at level 0, never call the extension, and return
// how much they achieved. Any of them may refute the formula.
#pragma once

#include <cstdint>

#include "solver/sat/core.hpp"
#include "solver/sat/simplify/effort.hpp"

namespace probant::sat {

// With watches, and level 0 propagated before and after.

/// Returns the number of variables replaced by an equivalent literal.
std::uint64_t substitute_equivalents(Core& core);
/// Returns the number of units found.
std::uint64_t tidy_binaries(Formula& formula);
/// Returns the number of units and equivalences found; the latter are added as binary clauses.
std::uint64_t merge_congruent_gates(Formula& formula, Effort effort);
/// The same, for gates that differ in structure.
std::uint64_t sweep(Core& core, Effort effort);
/// The same, or a refutation, from parity constraints. The clauses must be clean.
std::uint64_t eliminate_parities(Core& core, Effort effort);
/// Starts at `cursor`, and leaves it where the next run should. Returns the number of units and binary clauses found.
std::uint64_t probe(Formula& formula, Var& cursor, Effort effort);
/// Learns a unit from a literal whose propagation fails.
void learn_failed(Formula& formula, Lit lit);

enum class Tier : std::uint8_t { Core, Middle, Irredundant };
/// Returns the number of clauses shortened or removed.
std::uint64_t vivify(Formula& formula, Tier tier, Effort effort);

// Without watches, on clean clauses (see `Formula::clean`). They may leave new units.

/// Returns the number of clauses shortened or removed.
std::uint64_t subsume(Formula& formula, Effort effort);
/// Returns the number of clauses removed.
std::uint64_t remove_blocked(Core& core, Effort effort);
/// Adds variables that each save at least this many clauses, and returns their number.
std::uint64_t factor(Core& core, std::uint32_t least_saving, Effort effort);

struct Elimination {
  std::uint64_t variables = 0;
  bool complete = false;  // every touched variable was tried
};
/// Eliminates variables that cost at most `growth` more clauses each.
Elimination eliminate(Core& core, std::uint32_t growth, Effort effort);

}  // namespace probant::sat
