// The orders of a worker that has no lead to ask: solve these cubes in turn, and then cut those that are left.
//
// Cubes wait in one queue. Each `Began` takes the first, and each `Cut` and `Dropped` adds one at the back, so whoever
// reads the reports later knows the same queue. A cube that takes too long is cut and goes to the back too.
#pragma once

#include <cstddef>
#include <deque>
#include <vector>

#include "solver/sat/cubes/messages.hpp"

namespace probant::tools::cubes {

using sat::cubes::Cube;
using sat::cubes::Order;
using sat::cubes::Report;

class Agenda {
 public:
  /// For a worker that is at work on the empty cube: cut it into about this many. It reads no clock.
  explicit Agenda(std::size_t wanted);
  /// Each cube gets these seconds by the clock.
  Agenda(std::vector<Cube> cubes, double seconds);

  void note(const Report& report);
  std::optional<Order> next(bool idle);
  /// Whether it has ordered the worker to stop.
  [[nodiscard]] bool is_done() const { return is_done_; }
  /// Whether the cube in hand was given to be solved.
  [[nodiscard]] bool is_solving() const { return is_solving_; }

 private:
  void want_more(std::size_t cubes);
  void plan_cuts(int cuts);
  Order begin_next();

  std::deque<Cube> queue_;
  Cube current_;
  std::size_t to_solve_ = 0;  // at the front of the queue
  double seconds_ = 0;
  std::size_t wanted_ = 0;      // the length of the queue at which cutting ends
  std::size_t turns_left_ = 0;  // of cutting, which may refute cubes as fast as it makes them

  bool is_solving_ = false;
  std::optional<double> deadline_;
  int cuts_left_ = 0;
  int tries_left_ = 0;
  bool awaits_report_ = false;
  bool is_done_ = false;
};

}  // namespace probant::tools::cubes
