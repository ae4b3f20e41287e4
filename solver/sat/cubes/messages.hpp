// What a worker and the lead tell each other. They share nothing else, so a thread and a task on another machine are
// alike. Literals are over the variables of the fork (see fork.hpp).
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "proofs/steps.hpp"
#include "solver/sat/literal.hpp"

namespace probant::sat::cubes {

struct Cube {
  std::vector<Lit> literals;
  std::uint32_t depth = 0;  // the decisions that one search tree would have open here
};

/// Clauses have the worker's numbers, as of its steps so far.
struct Report {
  enum class Kind : std::uint8_t {
    Ready,    // it has come to the fork
    Steps,    // of its certificate
    Began,    // the cube that it was given
    Cut,      // its cube now has the literal too, and the other side is for anyone
    Implied,  // its cube now has the literal too, and the clause refutes the other side
    Uncut,    // it has found nothing to cut on
    Refuted,  // the literals that were needed, and the clause of their negations
    Dropped,  // its cube, as ordered
    Learned,  // clauses, each ended by an invalid literal, and their numbers
    Taken,    // the oldest lemmas that it was sent: it will not cite them any more
    Model,    // a value for each variable
    Left,     // for good, with no answer for its cube
  };

  Kind kind;
  std::vector<Lit> literals{};
  std::vector<proof::ClauseId> clauses{};
  std::string steps{};
};

struct Order {
  enum class Kind : std::uint8_t { Solve, Cut, Drop, Lemmas, Stop };

  Kind kind;
  std::vector<Lit> literals{};             // the cube; or lemmas, as in `Learned`
  std::vector<proof::ClauseId> clauses{};  // the numbers by which the worker cites the lemmas
  std::uint32_t depth = 0;
};

/// A worker's end of the line.
class Link {
 public:
  Link() = default;
  Link(const Link&) = delete;
  Link& operator=(const Link&) = delete;
  virtual ~Link() = default;

  virtual void send(Report report) = 0;
  /// A worker that is idle waits, and then always gets an order.
  virtual std::optional<Order> receive(bool idle) = 0;
};

}  // namespace probant::sat::cubes
