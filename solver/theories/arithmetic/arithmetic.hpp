// The theory of integers and reals. docs/arithmetic.md describes its parts.
#pragma once

#include <memory>

#include "solver/theories/theory.hpp"

namespace probant {

std::unique_ptr<Theory> make_arithmetic(Context& context);

}  // namespace probant
