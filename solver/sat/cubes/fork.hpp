// The point at which the workers part: a fixed number of steps into a query's search.
//
// Reading and solving are deterministic, so a worker that reads the same input has here the same variables, clauses and
// certificate as the lead, whether in a thread or on another machine. A cube therefore means the same to all.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/sat/solver.hpp"

namespace probant::sat::cubes {

struct Fork {
  /// At the start of the search.
  Fork(Solver& at, std::span<const Lit> assumed);
  /// At the fork itself. Pins the certificate so far.
  void reach();

  Solver& solver;
  proof::Writer* writer;  // null when nothing is logged
  std::vector<Lit> assumptions;

  // Once it is reached.
  proof::Prefix prefix;
  Var variables = 0;              // later ones differ from worker to worker
  std::uint64_t fingerprint = 0;  // odd; of all the above and the clauses. A worker with another one takes no part.
};

/// A worker's place among them all. The lead is the first.
struct Seat {
  std::uint32_t index = 0;
  std::uint32_t count = 1;
  bool shares_lemmas = false;
};

}  // namespace probant::sat::cubes
