#include "solver/sat/cubes/roles.hpp"

#include "proofs/bytes.hpp"
#include "solver/sat/core.hpp"

namespace probant::sat::cubes {

Result Lead::solve(Solver& solver, std::span<const Lit> assumptions) {
  const Fork fork(solver, assumptions);
  const Result result = lead(fork);
  if (fork.writer != nullptr) fork.writer->unpin();
  return result;
}

Result Lead::lead(const Fork& fork) {
  std::unique_ptr<Conqueror> conqueror = make_conqueror(fork, {0, workers_});
  const Budget& budget = fork.solver.core().budget;
  const std::uint64_t start = budget.steps();
  const std::uint64_t solo = solo_steps(conqueror->pace().solo);
  bool is_hard = false;
  const Result alone = conqueror->work([&] { return is_hard = budget.steps() - start >= solo; });
  if (alone != Result::Unknown || !is_hard) return alone;

  Ledger ledger(fork, counters_);
  if (spread(fork, *conqueror, ledger)) return Result::Sat;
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
  const Fork fork(solver, assumptions);
  if (fork.fingerprint == fingerprint_ && is_wanted()) follow(fork);
  writer_ = nullptr;
  has_left_ = true;
  may_go_on(fork);  // whoever watches the budget learns that this is the end
  return Result::Unknown;
}

void Follower::follow(const Fork& fork) {
  if (fork.writer != nullptr) fork.writer->flush();
  writer_ = fork.writer;
  const std::unique_ptr<Conqueror> conqueror = make_conqueror(fork, seat_);
  send({Report::Kind::Ready});
  if (!Worker(fork, *conqueror, *this, sharing_).run()) return;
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
