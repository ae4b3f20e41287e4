// Blocked clause elimination (Kullmann; Järvisalo, Biere and Heule).
//
// A clause is blocked on one of its literals if every resolvent on that literal is a tautology. Flipping the literal
// then repairs any model of the other clauses. The clauses of a pure literal are the case with no resolvent.
#include "solver/sat/simplify/occurrences.hpp"
#include "solver/sat/simplify/techniques.hpp"

namespace probant::sat {

namespace {

constexpr std::uint32_t kMaxPartners = 50;

class Blocker {
 public:
  explicit Blocker(Core& core)
      : core_(core), formula_(core.formula), occurrences_(formula_), present_(2 * std::size_t{formula_.var_count()}) {}

  std::uint64_t block_on(Lit lit) {
    if (occurrences_.count(~lit) > kMaxPartners) return 0;
    const std::span<const ClauseRef> partners = occurrences_.of(~lit);
    std::uint64_t removed = 0;
    for (const ClauseRef ref : occurrences_.of(lit)) {
      Clause& clause = formula_.clauses[ref];
      // Binary clauses cost little and propagate much.
      if ((clause.size == 2 && !partners.empty()) || !blocked(clause, lit, partners)) continue;
      core_.reconstruction.take(lit, clause);
      ++removed;
    }
    return removed;
  }

 private:
  bool blocked(const Clause& clause, Lit pivot, std::span<const ClauseRef> partners) {
    for (const Lit lit : clause) present_[lit.code()] = lit != pivot ? 1 : 0;
    const bool result = std::ranges::all_of(partners, [&](ClauseRef ref) {
      ++formula_.ticks;
      return std::ranges::any_of(formula_.clauses[ref], [&](Lit lit) { return present_[(~lit).code()] != 0; });
    });
    for (const Lit lit : clause) present_[lit.code()] = 0;
    return result;
  }

  Core& core_;
  Formula& formula_;
  Occurrences occurrences_;
  std::vector<std::uint8_t> present_;
};

}  // namespace

std::uint64_t remove_blocked(Core& core, Effort effort) {
  Blocker blocker(core);
  std::uint64_t removed = 0;
  for (Var var = core.formula.first_scoped_var(); var < core.formula.var_count() && effort.left(); ++var) {
    if (!core.formula.removable(var)) continue;
    removed += blocker.block_on(Lit(var, false));
    removed += blocker.block_on(Lit(var, true));
  }
  return removed;
}

}  // namespace probant::sat
