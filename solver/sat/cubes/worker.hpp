// Obeys orders: solves the cubes that it is given, and cuts or drops them when it is told to.
#pragma once

#include "solver/sat/cubes/conqueror.hpp"

namespace probant::sat::cubes {

class Worker {
 public:
  Worker(const Fork& fork, Conqueror& conqueror, Link& link, Seat seat);

  /// Returns true at a model, which the solver then holds. Else it was stopped, or cannot decide its cube.
  bool run();
  /// The same, for a conqueror that is at work on a cube already.
  bool carry_on();

 private:
  void obey(Order order);
  bool attend();
  void cut();
  void rest() { busy_ = must_cut_ = must_drop_ = false; }

  const Budget& budget_;
  Conqueror& conqueror_;
  Link& link_;
  bool busy_ = false;
  bool must_cut_ = false;
  bool must_drop_ = false;
  bool must_stop_ = false;
  std::uint64_t next_cut_ = 0;     // in steps
  std::uint64_t failed_cuts_ = 0;  // in a row
};

}  // namespace probant::sat::cubes
