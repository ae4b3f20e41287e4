// The point at which the workers part: the start of a query's search.
//
// Reading and simplifying are deterministic, so a worker that reads the same input has here the same variables, clauses
// and certificate as the lead, whether in a thread or on another machine. A cube therefore means the same to all.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/sat/solver.hpp"

namespace probant::sat::cubes {

struct Fork {
  /// Pins the certificate so far.
  Fork(Solver& at, std::span<const Lit> assumed);

  Solver& solver;
  proof::Writer* writer;  // null when nothing is logged
  proof::Prefix prefix;
  std::vector<Lit> assumptions;
  Var variables;              // later ones differ from worker to worker
  std::uint64_t fingerprint;  // of all the above and the clauses; a worker with another one takes no part
};

/// A worker's place among them all. The lead is the first.
struct Seat {
  std::uint32_t index = 0;
  std::uint32_t count = 1;
};

}  // namespace probant::sat::cubes
