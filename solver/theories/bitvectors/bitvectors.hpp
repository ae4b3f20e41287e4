// The theory of bit-vectors. Its atoms become circuits in the SAT core at once, so it takes no part in the search.
#pragma once

#include <memory>

#include "solver/theories/theory.hpp"

namespace probant {

/// Besides words, `add_shared` takes their conversions to integers.
std::unique_ptr<Theory> make_bitvectors(Context& context);

}  // namespace probant
