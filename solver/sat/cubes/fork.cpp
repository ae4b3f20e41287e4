#include "solver/sat/cubes/fork.hpp"

#include "solver/sat/core.hpp"

namespace probant::sat::cubes {

namespace {

std::uint64_t take_fingerprint(const Fork& fork) {
  std::uint64_t hash = 0;
  const auto mix = [&](std::uint64_t value) { hash = Random(hash ^ value).next(); };
  const auto mix_all = [&](std::span<const Lit> literals) {
    std::uint64_t sum = 0;
    for (const Lit lit : literals) sum = sum * 0x100000001b3U + lit.code() + 1;
    mix(sum);
  };
  for (const std::uint32_t count : {fork.variables, fork.prefix.terms, fork.prefix.clauses}) mix(count);
  mix_all(fork.assumptions);
  mix_all(fork.solver.trail());
  const ClauseArena& clauses = fork.solver.core().formula.clauses;
  for (const ClauseRef ref : clauses.all()) mix_all(clauses[ref].literals());
  return hash | 1U;
}

}  // namespace

Fork::Fork(Solver& at, std::span<const Lit> assumed)
    : solver(at), writer(at.core().formula.prover.writer()), assumptions(assumed.begin(), assumed.end()) {}

void Fork::reach() {
  if (writer != nullptr) prefix = writer->pin();
  variables = solver.var_count();
  fingerprint = take_fingerprint(*this);
}

}  // namespace probant::sat::cubes
