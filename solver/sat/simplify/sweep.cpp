// SAT sweeping (Kuehlmann; Mishchenko et al.): merges gates that compute the same function in different ways.
//
// Literals that random simulation cannot tell apart are candidates. They are taken from the inputs upwards, so all that
// lies below a pair is already merged and its proof is local. Each is a small search by the core's own propagation and
// analysis, which decides only variables near the pair and gives up after a few conflicts.
#include <unordered_map>

#include "solver/sat/learner.hpp"
#include "solver/sat/simplify/circuit.hpp"
#include "solver/sat/simplify/techniques.hpp"

namespace probant::sat {

namespace {

constexpr std::size_t kWindow = 64;
constexpr std::uint32_t kMaxConflicts = 100;
constexpr std::uint64_t kTicksEarned = 1500;  // by each success, so that a run goes on while it pays

class Sweeper {
 public:
  Sweeper(Core& core, Effort& effort)
      : formula_(core.formula),
        assignment_(core.assignment),
        random_(core.random),
        circuit_(formula_, random_, effort),
        learner_(formula_, false),
        merged_into_(formula_.var_count(), kNoVar),
        in_window_(formula_.var_count()) {}

  std::uint64_t run(Effort& effort) {
    std::unordered_map<std::uint64_t, Lit> earliest;
    for (const Var var : circuit_.order()) {
      if (!effort.left()) break;
      if (!formula_.open(var)) continue;
      const Lit lit(var, (circuit_.signature(Lit(var, false))[0] & 1U) != 0);
      std::uint64_t hash = 0;
      for (const std::uint64_t word : circuit_.signature(lit)) hash = Random(hash ^ word).next();
      const auto [entry, is_new] = earliest.try_emplace(hash, lit);
      const bool constant = circuit_.signature(lit) == Circuit::Signature{};
      if (constant ? prove(std::array{~lit}) : !is_new && merge(lit, entry->second)) {
        ++found_;
        effort.extend(kTicksEarned);
      }
      forget_lemmas();
    }
    return found_;
  }

 private:
  bool merge(Lit lit, Lit earlier) {
    if (!prove(std::array{lit, ~earlier}) || !prove(std::array{~lit, earlier})) return false;
    for (const ClauseRef ref : proved_) std::erase(lemmas_, ref);
    merged_into_[lit.var()] = earlier.var();
    return true;
  }

  void forget_lemmas() {
    for (const ClauseRef ref : lemmas_) {
      formula_.unwatch(ref);
      formula_.remove(formula_.clauses[ref]);
    }
    lemmas_.clear();
    proved_.clear();
  }

  /// The variables below the goal, nearest first.
  void open_window(std::span<const Lit> goal) {
    window_.clear();
    const auto reach = [&](std::span<const Lit> literals) {
      for (const Lit lit : literals) {
        const Var var = merged_into_[lit.var()] != kNoVar ? merged_into_[lit.var()] : lit.var();
        if (formula_.open(var) && std::exchange(in_window_[var], 1) == 0) window_.push_back(var);
      }
    };
    reach(goal);
    for (std::size_t next = 0; next < window_.size() && window_.size() < kWindow;)
      reach(circuit_.inputs(window_[next++]));
    for (const Var var : window_) in_window_[var] = 0;
    formula_.ticks += window_.size();
  }

  /// Returns true if the goal, of one or two literals, is now a clause of the formula or satisfied at level 0.
  bool prove(std::span<const Lit> goal) {
    open_window(goal);
    for (std::uint32_t conflicts = 0; !formula_.refuted();) {
      const ClauseRef conflict = formula_.propagate();
      if (conflict != kNoRef) {
        if (assignment_.level() != 0 && ++conflicts > kMaxConflicts) break;
        learn(conflict);
        continue;
      }
      const auto implied = std::ranges::find_if(goal, [&](Lit lit) { return !assignment_.is_false(lit); });
      if (implied != goal.end() && assignment_.is_true(*implied)) return conclude(goal, *implied);
      const Lit decision = implied != goal.end() ? ~*implied : next_in_window();
      if (!decision.valid()) break;
      formula_.decide(decision);
    }
    formula_.undo(0);
    return false;
  }

  Lit next_in_window() {
    const auto open = std::ranges::find_if(window_, [&](Var var) { return !assignment_.assigned(var); });
    return open == window_.end() ? Lit() : Lit(*open, random_.coin());
  }

  bool conclude(std::span<const Lit> goal, Lit implied) {
    if (assignment_.level(implied.var()) != 0) {
      proved_.push_back(formula_.add(goal, formula_.prover.derive_implied(goal, implied), true, 1));
      lemmas_.push_back(proved_.back());
    }
    formula_.undo(0);
    return true;
  }

  void learn(ClauseRef conflict) {
    if (assignment_.level() == 0) return formula_.refute(formula_.clauses[conflict]);
    learner_.analyse(formula_.clauses[conflict]);
    for (const Var var : learner_.involved()) in_window_[var] = 1;
    std::stable_partition(window_.begin(), window_.end(), [&](Var var) { return in_window_[var] != 0; });
    for (const Var var : learner_.involved()) in_window_[var] = 0;
    formula_.ticks += window_.size();

    const std::span<const Lit> clause = learner_.clause();
    formula_.undo(clause.size() == 1 ? 0 : assignment_.level(clause[1].var()));
    if (clause.size() == 1) return formula_.add_unit(clause[0], learner_.id());
    lemmas_.push_back(formula_.add(clause, learner_.id(), true, learner_.lbd()));
    formula_.imply(lemmas_.back());
  }

  Formula& formula_;
  const Assignment& assignment_;
  Random& random_;
  Circuit circuit_;
  Learner learner_;
  std::vector<Var> merged_into_;
  std::vector<Var> window_;
  std::vector<std::uint8_t> in_window_;
  std::vector<ClauseRef> lemmas_;  // dropped after the pair
  std::vector<ClauseRef> proved_;
  std::uint64_t found_ = 0;
};

}  // namespace

std::uint64_t sweep(Core& core, Effort effort) { return Sweeper(core, effort).run(effort); }

}  // namespace probant::sat
