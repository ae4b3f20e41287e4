// One engine at work on one cube after another, as in cube-and-conquer (Heule, Kullmann, Wieringa and Biere).
#pragma once

#include <functional>
#include <memory>

#include "solver/sat/cubes/fork.hpp"
#include "solver/sat/cubes/messages.hpp"

namespace probant::sat::cubes {

class Conqueror {
 public:
  /// In steps of the budget.
  struct Pace {
    std::uint64_t to_fork;       // after which a problem is worth more workers
    std::uint64_t between_cuts;  // which keeps a worker from cutting more than it solves
  };

  Conqueror() = default;
  Conqueror(const Conqueror&) = delete;
  Conqueror& operator=(const Conqueror&) = delete;
  virtual ~Conqueror() = default;

  [[nodiscard]] virtual Pace pace() const = 0;
  /// At the fork: from here on the workers differ.
  virtual void take_seat(Seat seat) = 0;
  /// Until the first call, the cube is empty.
  virtual void begin(const Cube& cube) = 0;
  /// Asks `pause` often. After `Sat`, and after `Unsat` of the empty cube, the solver is as its `solve` leaves it.
  virtual Result work(const std::function<bool()>& pause) = 0;
  /// After `Unsat`.
  virtual void send_refutation(Link& link) = 0;
  /// After a pause: gives up a part of the cube, if it can.
  virtual bool cut(Link& link) = 0;

  // Lemmas, for an engine that learns. Also from within `pause`.

  virtual void send_lemmas(Link& /*link*/) {}
  virtual void take_lemmas(const Order& /*order*/) {}
};

/// The engine that the solver would choose by itself.
std::unique_ptr<Conqueror> make_conqueror(const Fork& fork);
std::unique_ptr<Conqueror> make_learning_conqueror(const Fork& fork);
std::unique_ptr<Conqueror> make_tree_conqueror(const Fork& fork);

}  // namespace probant::sat::cubes
