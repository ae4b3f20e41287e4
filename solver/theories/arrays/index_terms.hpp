// Lists the indices of a small sort, for the rare arrays whose stores may cover them all.
#pragma once

#include <cstdint>

#include "solver/theories/composite_theory.hpp"

namespace probant::arrays {

/// A term for the value at `position` in some fixed order of all values of the sort in the candidate model. None if
/// that needs an element of a declared sort that has no terms.
Term index_term(TermTable& terms, Values& values, Sort sort, std::uint64_t position);

}  // namespace probant::arrays
