#include "solver/sat/cubes/worker.hpp"

#include "solver/sat/core.hpp"

namespace probant::sat::cubes {

Worker::Worker(const Fork& fork, Conqueror& conqueror, Link& link, Seat seat)
    : budget_(fork.solver.core().budget), conqueror_(conqueror), link_(link) {
  Random& random = fork.solver.core().random;
  if (seat.index != 0) random = Random(random.next() + seat.index);
  conqueror.take_seat(seat);
}

bool Worker::carry_on() {
  busy_ = true;
  return run();
}

bool Worker::run() {
  bool paused = false;
  const std::function<bool()> pause = [&] { return paused = attend(); };
  while (!must_stop_) {
    if (!busy_) {
      obey(link_.receive(true).value());
      continue;
    }
    paused = false;
    const Result result = conqueror_.work(pause);
    if (result == Result::Sat) return true;
    if (result == Result::Unsat) {
      rest();
      conqueror_.send_refutation(link_);
    } else if (!paused || must_stop_) {
      break;
    } else if (must_drop_) {
      rest();
      link_.send({Report::Kind::Dropped});
    } else {
      cut();
    }
  }
  return false;
}

/// An order to cut or drop may cross the report that the cube is done, and then means nothing.
void Worker::obey(Order order) {
  switch (order.kind) {
    case Order::Kind::Solve:
      busy_ = true;
      failed_cuts_ = 0;
      next_cut_ = budget_.steps() + conqueror_.pace().between_cuts;
      link_.send({Report::Kind::Began});
      return conqueror_.begin({std::move(order.literals), order.depth});
    case Order::Kind::Lemmas: conqueror_.take_lemmas(order); return link_.send({Report::Kind::Taken});
    case Order::Kind::Cut: must_cut_ = busy_; return;
    case Order::Kind::Drop: must_drop_ = busy_; return;
    case Order::Kind::Stop: must_stop_ = true; return;
  }
}

/// Returns whether the search must pause.
bool Worker::attend() {
  conqueror_.send_lemmas(link_);
  while (!must_stop_) {
    std::optional<Order> order = link_.receive(false);
    if (!order) break;
    obey(std::move(*order));
  }
  return must_stop_ || must_drop_ || (must_cut_ && budget_.steps() >= next_cut_);
}

void Worker::cut() {
  must_cut_ = false;
  failed_cuts_ = conqueror_.cut(link_) ? 0 : failed_cuts_ + 1;
  next_cut_ = budget_.steps() + conqueror_.pace().between_cuts * (1 + failed_cuts_);
  if (failed_cuts_ != 0) link_.send({Report::Kind::Uncut});
}

}  // namespace probant::sat::cubes
