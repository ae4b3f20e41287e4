#include "solver/sat/simplify/simplifier.hpp"

#include <cmath>

#include "solver/sat/simplify/techniques.hpp"

namespace probant::sat {

namespace {

// When a round is due.
constexpr std::uint64_t kFirstConflicts = 100;
constexpr std::uint64_t kFirstConflictsWithAtoms = 8000;  // if more than one variable in `kAtomShare` is frozen
constexpr std::uint32_t kAtomShare = 10;
constexpr std::uint64_t kRoundConflicts = 1000;  // more for each round so far
constexpr std::uint64_t kTicksPerWord = 3;

constexpr std::uint64_t kSubstitutionRounds = 2;
constexpr std::uint64_t kEliminationRounds = 2;
constexpr std::uint32_t kMaxGrowth = 16;
constexpr std::uint32_t kMinSaving = 3;

constexpr Share kCongruence{5, 10};
constexpr Share kParity{5, 10, 2000000};
constexpr Share kSweeping{5, 3};
constexpr Share kProbing{2, 1};
constexpr Share kCoreTier{8, 0};
constexpr Share kMiddleTier{12, 0};
constexpr Share kIrredundantTier{4, 0};
constexpr Share kSubsumption{5, 4};
constexpr Share kElimination{10, 10};
constexpr Share kBlocking{1, 1};
constexpr Share kFactoring{2, 6};

}  // namespace

bool Simplifier::due(std::uint64_t search_ticks) const {
  if (eager()) return rounds_ == 0 || core_.conflicts - last_conflicts_ >= rounds_ / 4 + 1;
  if (core_.options.inprocess == 0) return false;
  // Among many theory atoms there is less to gain, and the search's own ticks are a smaller part of its work.
  const bool patient = core_.extension != nullptr && formula_.frozen_count() > formula_.var_count() / kAtomShare;
  const std::uint64_t first = patient ? kFirstConflictsWithAtoms : kFirstConflicts;
  return core_.conflicts - last_conflicts_ >= first + kRoundConflicts * rounds_ &&
         search_ticks - last_ticks_ >= kTicksPerWord * formula_.clauses.words();
}

Effort Simplifier::effort(Share share) const {
  return {formula_, core_.budget,
          earned_ticks_ * share.percent / 100 + share.passes * formula_.clauses.words() + share.ticks};
}

template <typename Run>
std::uint64_t Simplifier::account(Technique& technique, Run run) {
  if (formula_.refuted()) return 0;
  const std::uint64_t before = formula_.ticks;
  const std::uint64_t achieved = run();
  technique.ticks += formula_.ticks - before;
  technique.achieved += achieved;
  return achieved;
}

template <typename Run>
std::uint64_t Simplifier::attempt(Technique& technique, std::int32_t enabled, Run run) {
  if (enabled == 0) return 0;
  if (technique.waiting != 0) {
    --technique.waiting;
    return 0;
  }
  const std::uint64_t achieved = account(technique, run);
  technique.waiting = technique.pause = achieved == 0 ? technique.pause + 1 : technique.pause / 2;
  return achieved;
}

void Simplifier::run(std::uint64_t search_ticks) {
  const Options& options = core_.options;
  earned_ticks_ = search_ticks - std::exchange(last_ticks_, search_ticks);
  if (eager()) earned_ticks_ += 100 * formula_.clauses.words();
  last_conflicts_ = core_.conflicts;
  ++rounds_;

  substitute();
  if (attempt(congruence_, options.gate_congruence,
              [&] { return merge_congruent_gates(formula_, effort(kCongruence)); })) {
    substitute();
  }
  // Its proofs define terms, for which a DIMACS input may have no room.
  const bool can_prove = !formula_.prover.on() || core_.may_add_vars || core_.extension != nullptr;
  if (attempt(parity_, can_prove ? options.gauss : 0, [&] { return eliminate_parities(core_, effort(kParity)); }))
    substitute();
  if (attempt(sweeping_, options.gate_congruence, [&] { return sweep(core_, effort(kSweeping)); })) substitute();
  if (attempt(probing_, options.probe, [&] { return probe(formula_, probe_cursor_, effort(kProbing)); })) substitute();
  if (options.vivify != 0) vivify_tiers();
  if (formula_.refuted()) return;

  formula_.disconnect();
  formula_.clean();
  // It goes first, as elimination blurs the products; a saving within elimination's bound would be undone at once.
  attempt(factoring_, core_.may_add_vars ? options.factor : 0,
          [&] { return factor(core_, std::max(growth_ + 1, kMinSaving), effort(kFactoring)); });
  eliminate_rounds();
  formula_.reconnect();
  cleaned_units_ = formula_.assignment.size();
}

void Simplifier::clean() {
  if (formula_.refuted()) return;
  if (std::exchange(cleaned_units_, formula_.assignment.size()) == formula_.assignment.size()) return;
  formula_.disconnect();
  formula_.clean();
  formula_.reconnect();
}

void Simplifier::substitute() {
  clean();
  if (core_.options.substitute == 0) return;
  // Units make more clauses binary, which can close new cycles.
  for (std::uint64_t round = 0; round < kSubstitutionRounds; ++round) {
    const std::uint64_t replaced = account(substitution_, [&] { return substitute_equivalents(core_); });
    if (replaced == 0) return;
    const std::uint64_t units = account(subsumption_, [&] { return tidy_binaries(formula_); });
    if (units == 0) return;
    clean();
  }
}

void Simplifier::vivify_tiers() {
  account(vivification_, [&] { return vivify(formula_, Tier::Core, effort(kCoreTier)); });
  account(vivification_, [&] { return vivify(formula_, Tier::Middle, effort(kMiddleTier)); });
  account(vivification_, [&] { return vivify(formula_, Tier::Irredundant, effort(kIrredundantTier)); });
}

void Simplifier::eliminate_rounds() {
  const Options& options = core_.options;
  const auto subsume_and_clean = [&] {
    const std::uint32_t units = formula_.assignment.size();
    if (options.subsume != 0) account(subsumption_, [&] { return subsume(formula_, effort(kSubsumption)); });
    if (units != formula_.assignment.size()) formula_.clean();
  };
  subsume_and_clean();
  if (options.eliminate != 0) {
    Elimination last;
    for (std::uint64_t round = 0; round < kEliminationRounds; ++round) {
      const std::uint32_t units = formula_.assignment.size();
      account(elimination_, [&] { return (last = eliminate(core_, growth_, effort(kElimination))).variables; });
      if (units != formula_.assignment.size()) formula_.clean();
      if (last.variables == 0) break;
      subsume_and_clean();
    }
    if (last.complete && growth_ < kMaxGrowth) {
      growth_ = std::max(1U, 2 * growth_);
      for (Var var = 0; var < formula_.var_count(); ++var) formula_.flags(var).touched = true;
    }
  }
  // An extension reads the assignment, in which a blocked clause may be false.
  if (core_.extension == nullptr)
    attempt(blocking_, options.block, [&] { return remove_blocked(core_, effort(kBlocking)); });
}

void Simplifier::report(Statistics& statistics) const {
  const auto add = [&](const std::string& name, const Technique& technique) {
    statistics.add("sat." + name, technique.achieved);
    statistics.add("sat." + name + ".ticks", technique.ticks);
  };
  statistics.add("sat.simplifications", rounds_);
  add("congruent", congruence_);
  add("parities", parity_);
  add("swept", sweeping_);
  add("substituted", substitution_);
  add("probed", probing_);
  add("vivified", vivification_);
  add("subsumed", subsumption_);
  add("blocked", blocking_);
  add("eliminated", elimination_);
  add("factored", factoring_);
}

}  // namespace probant::sat
