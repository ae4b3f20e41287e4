// Vivification (Piette, Hamadi and Saïs; for learned clauses, Luo et al.).
//
// The literals of a clause are made false one by one, with the clause itself ignored. If that ends in a conflict, or
// gives one of them a value, the decisions that were needed make a clause that is often shorter. Literals are ordered
// by how often they occur and clauses by their literals, so that neighbours share their first decisions (Biere).
#include "solver/sat/learner.hpp"
#include "solver/sat/simplify/techniques.hpp"

namespace probant::sat {

namespace {

class Vivifier {
 public:
  Vivifier(Formula& formula, Tier tier)
      : formula_(formula),
        assignment_(formula.assignment),
        tier_(tier),
        counts_(2 * std::size_t{formula.var_count()}) {}

  std::uint64_t run(Effort& effort) {
    schedule();
    for (const Candidate& candidate : candidates_) {
      if (!effort.left()) break;
      if (!formula_.clauses[candidate.ref].garbage) vivify(candidate.ref);
    }
    formula_.undo(0);
    return changed_;
  }

 private:
  static constexpr std::size_t kSortedPrefix = 3;
  struct Candidate {
    std::array<std::uint64_t, kSortedPrefix> prefix;
    ClauseRef ref;
  };

  bool in_tier(const Clause& clause) const {
    if (clause.garbage || clause.size == 2) return false;
    if (!clause.redundant) return tier_ == Tier::Irredundant;
    return clause.lbd <= kMiddleLbd && tier_ == (clause.lbd <= kCoreLbd ? Tier::Core : Tier::Middle);
  }

  std::uint64_t rank(Lit lit) const { return std::uint64_t{counts_[lit.code()]} << 32 | lit.code(); }

  /// Takes the clauses not yet tried; once there are none, all of them again.
  void schedule() {
    std::vector<ClauseRef> refs;
    for (const ClauseRef ref : formula_.clauses.all()) {
      if (in_tier(formula_.clauses[ref])) refs.push_back(ref);
    }
    const auto is_untried = [&](ClauseRef ref) { return !formula_.clauses[ref].vivified; };
    const auto untried = std::stable_partition(refs.begin(), refs.end(), is_untried) - refs.begin();
    for (const ClauseRef ref : refs) {
      if (untried == 0) formula_.clauses[ref].vivified = false;
      for (const Lit lit : formula_.clauses[ref]) ++counts_[lit.code()];
    }
    if (untried != 0) refs.resize(static_cast<std::size_t>(untried));
    for (const ClauseRef ref : refs) {
      Candidate candidate{{}, ref};
      for (const Lit lit : formula_.clauses[ref]) {
        std::uint64_t key = rank(lit);
        for (std::uint64_t& place : candidate.prefix) {
          if (key > place) std::swap(key, place);
        }
      }
      candidates_.push_back(candidate);
    }
    std::ranges::stable_sort(candidates_, std::greater(), &Candidate::prefix);
  }

  void vivify(ClauseRef ref) {
    Clause& clause = formula_.clauses[ref];
    clause.vivified = true;
    ++formula_.ticks;
    leave_reason(ref);
    if (!sort_open_literals(clause)) return drop(ref);
    std::uint32_t level = 0;
    for (const Lit lit : sorted_) {
      if (level < assignment_.level()) {
        if (assignment_.trail()[assignment_.end_of(level)] == ~lit) {
          ++level;
          continue;
        }
        if (assignment_.is_false(lit) && assignment_.level(lit.var()) <= level) continue;
        formula_.undo(level);
      }
      if (assignment_.is_false(lit)) continue;
      if (assignment_.is_true(lit)) return conclude_implied(ref, lit);
      formula_.decide(~lit);
      ++level;
      const ClauseRef conflict = formula_.propagate_without(ref);
      if (conflict != kNoRef) return conclude_conflict(ref, conflict);
    }
    if (level == clause.size) return;
    find_needed(clause.literals());
    strengthen(ref, formula_.prover.derive(needed_, clause));
  }

  /// The decisions of the last candidate may have made this one a reason.
  void leave_reason(ClauseRef ref) {
    const Lit first = formula_.clauses[ref][0];
    if (!assignment_.is_true(first)) return;
    const Assignment::Entry& entry = assignment_.entry(first.var());
    if (entry.reason.in_arena() && entry.reason.data() == ref) formula_.undo(entry.level - 1);
  }

  /// Returns false if the clause is satisfied for good.
  bool sort_open_literals(const Clause& clause) {
    sorted_.clear();
    for (const Lit lit : clause) {
      if (!assignment_.assigned(lit.var()) || assignment_.level(lit.var()) != 0) {
        sorted_.push_back(lit);
      } else if (assignment_.is_true(lit)) {
        return false;
      }
    }
    std::ranges::sort(sorted_, std::greater(), [&](Lit lit) { return rank(lit); });
    return true;
  }

  /// The negations of the decisions behind the literals.
  void find_needed(std::span<const Lit> literals) {
    needed_.clear();
    formula_.reasons.find_decisions(literals, needed_);
    for (Lit& lit : needed_) lit = ~lit;
  }

  void conclude_implied(ClauseRef ref, Lit implied) {
    const Clause& clause = formula_.clauses[ref];
    if (tier_ == Tier::Middle) return drop(ref);
    find_needed({&implied, 1});
    needed_.push_back(implied);
    if (needed_.size() < clause.size) strengthen(ref, formula_.prover.derive_implied(needed_, implied));
  }

  void conclude_conflict(ClauseRef ref, ClauseRef conflict) {
    const Clause& clause = formula_.clauses[ref];
    Clause& other = formula_.clauses[conflict];
    const std::uint32_t level = assignment_.level();
    if (std::ranges::all_of(other, [&](Lit lit) { return std::ranges::find(clause, lit) != clause.end(); })) {
      formula_.inherit(other, clause);
      drop(ref);
    } else {
      find_needed(other.literals());
      if (needed_.size() < clause.size) strengthen(ref, formula_.prover.derive(needed_, other));
    }
    formula_.undo(level - 1);
  }

  void drop(ClauseRef ref) {
    formula_.unwatch(ref);
    formula_.remove(formula_.clauses[ref]);
    ++changed_;
  }

  void strengthen(ClauseRef ref, ClauseId id) {
    std::ranges::sort(needed_, std::greater(), [&](Lit lit) { return assignment_.entry(lit.var()).position; });
    formula_.undo(needed_.size() == 1 ? 0 : assignment_.level(needed_[1].var()) - 1);
    formula_.unwatch(ref);
    formula_.strengthen(formula_.clauses[ref], needed_, id);
    ++changed_;
    if (needed_.size() > 1) return formula_.watch(ref);
    formula_.propagate_units();
  }

  Formula& formula_;
  const Assignment& assignment_;
  Tier tier_;
  std::vector<std::uint32_t> counts_;
  std::vector<Candidate> candidates_;
  std::vector<Lit> sorted_;
  std::vector<Lit> needed_;
  std::uint64_t changed_ = 0;
};

}  // namespace

std::uint64_t vivify(Formula& formula, Tier tier, Effort effort) { return Vivifier(formula, tier).run(effort); }

}  // namespace probant::sat
