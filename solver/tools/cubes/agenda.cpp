#include "solver/tools/cubes/agenda.hpp"

#include "solver/tools/common/interrupts.hpp"

namespace probant::tools::cubes {

namespace {

constexpr std::size_t kPartsOfSlowCube = 8;
constexpr int kCutsOfSlowCube = 3;  // before it is dropped: what the look-ahead engine has done under them is kept
constexpr int kTriesToCut = 8;
constexpr std::size_t kTurnsForEachCube = 2;

}  // namespace

Agenda::Agenda(std::size_t wanted) {
  want_more(wanted);
  plan_cuts(wanted > 1 ? 1 : 0);
}

Agenda::Agenda(std::vector<Cube> cubes, double seconds)
    : queue_(cubes.begin(), cubes.end()), to_solve_(cubes.size()), seconds_(seconds) {}

void Agenda::want_more(std::size_t cubes) {
  wanted_ += cubes;
  turns_left_ += kTurnsForEachCube * cubes;
}

void Agenda::plan_cuts(int cuts) {
  deadline_.reset();
  cuts_left_ = cuts;
  tries_left_ = kTriesToCut;
}

void Agenda::note(const Report& report) {
  switch (report.kind) {
    case Report::Kind::Implied: return current_.literals.push_back(report.literals[0]);
    case Report::Kind::Cut:
      queue_.emplace_back(current_).literals.push_back(~report.literals[0]);
      current_.literals.push_back(report.literals[0]);
      ++current_.depth;
      --cuts_left_;
      break;
    case Report::Kind::Uncut: --tries_left_; break;
    case Report::Kind::Dropped: queue_.push_back(current_); break;
    case Report::Kind::Refuted: break;
    default: return;
  }
  awaits_report_ = false;
}

std::optional<Order> Agenda::next(bool idle) {
  if (idle) return begin_next();
  if (awaits_report_ || (deadline_ && clock_seconds() < *deadline_)) return std::nullopt;
  if (deadline_) {
    want_more(kPartsOfSlowCube);
    plan_cuts(kCutsOfSlowCube);
  }
  awaits_report_ = true;
  return Order{cuts_left_ > 0 && tries_left_ > 0 ? Order::Kind::Cut : Order::Kind::Drop};
}

Order Agenda::begin_next() {
  is_solving_ = to_solve_ > 0;
  if (is_solving_) {
    --to_solve_;
    deadline_ = clock_seconds() + seconds_;
  } else if (!queue_.empty() && queue_.size() < wanted_ && turns_left_ > 0) {
    --turns_left_;
    plan_cuts(1);
  } else {
    is_done_ = true;
    return {Order::Kind::Stop};
  }
  current_ = std::move(queue_.front());
  queue_.pop_front();
  return {Order::Kind::Solve, current_.literals, {}, current_.depth};
}

}  // namespace probant::tools::cubes
