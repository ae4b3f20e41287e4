// What preprocessing works on.
#pragma once

#include "solver/terms/proof_log.hpp"

namespace probant {

/// A formula that holds, and the one-literal clause that says so.
struct Fact {
  Term formula;
  ClauseId unit;
};

}  // namespace probant
