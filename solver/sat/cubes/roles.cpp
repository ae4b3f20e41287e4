#include "solver/sat/cubes/roles.hpp"

#include "proofs/bytes.hpp"
#include "solver/sat/core.hpp"

namespace probant::sat::cubes {

namespace {

constexpr std::uint64_t kWarmUpShare = 4;

/// Works for so many steps. Returns none if that was not enough. `warm_up` is called once, early on.
std::optional<Result> work_alone(const Fork& fork, Conqueror& conqueror, std::uint64_t steps,
                                 std::function<void()> warm_up = {}) {
  const Budget& budget = fork.solver.core().budget;
  const std::uint64_t start = budget.steps();
  bool paused = false;
  const Result result = conqueror.work([&] {
    if (warm_up && budget.steps() - start >= steps / kWarmUpShare) std::exchange(warm_up, {})();
    return paused = budget.steps() - start >= steps;
  });
  return paused ? std::nullopt : std::optional(result);
}

std::uint64_t steps_to_fork(const Solo& solo, const Conqueror& conqueror) {
  return std::min(solo.steps.value_or(UINT64_MAX), conqueror.pace().to_fork);
}

}  // namespace

Result Lead::solve(Solver& solver, std::span<const Lit> assumptions) try {
  Fork fork(solver, assumptions);
  const Result result = lead(fork);
  dismiss();
  if (fork.writer != nullptr) fork.writer->unpin();
  return result;
} catch (...) {
  dismiss();
  throw;
}

Result Lead::lead(Fork& fork) {
  std::unique_ptr<Conqueror> conqueror = make_conqueror(fork);
  const std::uint64_t to_fork = steps_to_fork(solo_, *conqueror);
  if (const auto result = work_alone(fork, *conqueror, to_fork, [this] { warm_up(); })) return *result;
  fork.reach();
  if (const std::uint64_t beyond = solo_.steps.value_or(solo_.factor * to_fork) - to_fork; beyond != 0) {
    if (const auto result = work_alone(fork, *conqueror, beyond)) return *result;
  }

  Ledger ledger(fork, counters_);
  if (spread(fork, *conqueror, ledger)) return Result::Sat;
  dismiss();
  conqueror.reset();
  return ledger.conclude();
}

void Lead::report(Statistics& statistics) const {
  statistics.add("cubes.helpers", counters_.workers);
  statistics.add("cubes.cuts", counters_.cuts);
  statistics.add("cubes.refuted", counters_.refuted);
  statistics.add("cubes.shared-lemmas", counters_.lemmas);
}

Result Follower::solve(Solver& solver, std::span<const Lit> assumptions) {
  Fork fork(solver, assumptions);
  try {
    follow(fork);
  } catch (...) {
    writer_ = nullptr;  // what the session still writes is no piece
    throw;
  }
  writer_ = nullptr;
  has_left_ = true;
  may_go_on(fork);  // whoever watches the budget learns that this is the end
  return Result::Unknown;
}

void Follower::follow(Fork& fork) {
  const std::unique_ptr<Conqueror> conqueror = make_conqueror(fork);
  if (work_alone(fork, *conqueror, steps_to_fork(solo_, *conqueror))) return;
  fork.reach();
  if (fork.fingerprint != fingerprint()) return;
  if (fork.writer != nullptr) fork.writer->flush();
  writer_ = fork.writer;
  send({Report::Kind::Ready});
  if (!Worker(fork, *conqueror, *this, seat_).run()) return;
  Report model{Report::Kind::Model};
  for (Var var = 0; var < fork.variables; ++var)
    model.literals.emplace_back(var, !fork.solver.model_value({var, false}));
  deliver(std::move(model));
}

void Follower::write(std::span<const std::uint8_t> steps) {
  if (writer_ != nullptr) deliver({Report::Kind::Steps, {}, {}, std::string(proof::as_text(steps))});
}

void Follower::send(Report report) {
  if (writer_ != nullptr) writer_->flush();
  deliver(std::move(report));
}

bool may_go_on(const Fork& fork) {
  constexpr std::uint64_t kStepsOfAWait = 256;  // more than lie between two readings
  return fork.solver.core().budget.spend(kStepsOfAWait);
}

}  // namespace probant::sat::cubes
