// Bounds an `ite` by the bounds of its branches.
//
// Until its condition has a value an `ite` is a free variable, so a sum of many could be refuted only by trying all
// conditions. With these bounds the linear relaxation prunes the search.
#pragma once

#include "solver/theories/arithmetic/encoder.hpp"
#include "solver/theories/arithmetic/lemmas.hpp"

namespace probant::arithmetic {

/// Each `ite` is given by the atom of its first branch; that of the second is the next.
void bound_ites(Context& context, const Constraints& constraints, Encoder& encoder, Lemmas& lemmas,
                std::vector<AtomId> ites);

}  // namespace probant::arithmetic
