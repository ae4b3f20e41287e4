// Failed-literal probing (Freeman), with lifting (Le Berre) and hyper-binary resolution (Bacchus and Winter).
//
// Both values of a variable are propagated. One that fails gives a unit, and so does a literal that both imply. The
// implied literals form a tree of dominators, each edge of which is a hyper-binary resolvent. Adding them all slows
// propagation down, so only those are kept that subsume their clause or that make two literals equivalent.
#include "solver/sat/simplify/techniques.hpp"

namespace probant::sat {

namespace {

class Prober {
 public:
  explicit Prober(Formula& formula)
      : formula_(formula),
        assignment_(formula.assignment),
        parents_(formula.var_count()),
        implied_by_(2 * std::size_t{formula.var_count()}, kNoVar) {}

  void probe(Var var) {
    const Lit lit(var, false);
    if (!implies_something(lit) || !look(lit)) return;
    for (const Lit implied : level_one()) implied_by_[implied.code()] = var;
    finish_look();
    if (!formula_.open(var) || !look(~lit)) return;
    lifted_.clear();
    for (const Lit implied : level_one().subspan(1)) {
      if (implied_by_[implied.code()] == var) lifted_.push_back({implied, true, derive_binary(~lit, implied)});
      if (implied_by_[(~implied).code()] == var) lifted_.push_back({~implied, false, derive_binary(~lit, implied)});
    }
    finish_look();
    if (!lifted_.empty()) lift(lit);
  }

  [[nodiscard]] std::uint64_t found() const { return found_; }

 private:
  /// `lit` follows from the positive probe. `id` says that the negative one implies it too, or its negation.
  struct Lifted {
    Lit lit;
    bool by_both;
    ClauseId id;
    ClauseId other_half = kNoClause;
  };
  struct Resolvent {
    ClauseRef subsumed;
    std::array<Lit, 2> literals;
    ClauseId id;
  };

  std::span<const Lit> level_one() const { return assignment_.trail().subspan(assignment_.end_of(0)); }

  bool implies_something(Lit lit) {
    const auto binary = [](Watch watch) { return watch.binary(); };
    ++formula_.ticks;
    return std::ranges::any_of(formula_.watches(lit), binary) || std::ranges::any_of(formula_.watches(~lit), binary);
  }

  ClauseId derive_binary(Lit from, Lit implied) {
    return formula_.prover.derive_implied(std::array{~from, implied}, implied);
  }

  /// Returns false, at level 0, if the literal fails.
  bool look(Lit lit) {
    formula_.decide(lit);
    const ClauseRef conflict = formula_.propagate();
    resolvents_.clear();
    for (const Lit implied : level_one().subspan(1)) find_parent(implied, conflict == kNoRef);
    if (conflict == kNoRef) return true;
    const Lit unit = ~dominator(formula_.clauses[conflict].literals());
    const ClauseId id = formula_.prover.derive({&unit, 1}, formula_.clauses[conflict]);
    formula_.undo(0);
    formula_.add_unit(unit, id);
    formula_.propagate_units();
    ++found_;
    return false;
  }

  void find_parent(Lit implied, bool resolve) {
    const std::span<const Lit> antecedents = formula_.reasons.antecedents(implied.var());
    const Lit parent = parents_[implied.var()] = dominator(antecedents);
    if (!resolve || antecedents.size() == 1 || std::ranges::find(antecedents, ~parent) == antecedents.end()) return;
    resolvents_.push_back(
        {assignment_.entry(implied.var()).reason.data(), {~parent, implied}, derive_binary(parent, implied)});
  }

  /// The last literal of level 1 that alone makes all these literals false.
  Lit dominator(std::span<const Lit> falsified) {
    const auto position = [&](Lit lit) { return assignment_.entry(lit.var()).position; };
    Lit common;
    for (const Lit lit : falsified) {
      if (assignment_.level(lit.var()) == 0) continue;
      if (!common.valid()) common = ~lit;
      for (Lit other = ~lit; other != common; ++formula_.ticks) {
        Lit& later = position(other) > position(common) ? other : common;
        later = parents_[later.var()];
      }
    }
    return common;
  }

  void finish_look() {
    formula_.undo(0);
    for (const Resolvent& resolvent : resolvents_) {
      formula_.unwatch(resolvent.subsumed);
      formula_.replace(formula_.clauses[resolvent.subsumed], resolvent.literals, resolvent.id);
      formula_.watch(resolvent.subsumed);
      ++found_;
    }
  }

  void lift(Lit probe) {
    formula_.decide(probe);
    const bool failed = formula_.propagate() != kNoRef;
    for (Lifted& lifted : lifted_) {
      if (!failed) lifted.other_half = derive_binary(probe, lifted.lit);
    }
    formula_.undo(0);
    for (const Lifted& lifted : lifted_) {
      // Nothing would take the clauses of an equivalence away again if both variables stay.
      if (!failed && !lifted.by_both && (formula_.removable(probe.var()) || formula_.removable(lifted.lit.var()))) {
        formula_.add(std::array{probe, ~lifted.lit}, lifted.id, true, 1);
        formula_.add(std::array{~probe, lifted.lit}, lifted.other_half, true, 1);
        ++found_;
        continue;
      }
      if (!failed && lifted.by_both) {
        formula_.add_unit(lifted.lit, formula_.prover.resolve({lifted.lit}, {lifted.id, lifted.other_half}));
        ++found_;
      }
      formula_.prover.release(lifted.id);
      formula_.prover.release(lifted.other_half);
    }
    formula_.propagate_units();
  }

  Formula& formula_;
  const Assignment& assignment_;
  std::vector<Lit> parents_;
  std::vector<Var> implied_by_;
  std::vector<Lifted> lifted_;
  std::vector<Resolvent> resolvents_;
  std::uint64_t found_ = 0;
};

}  // namespace

std::uint64_t probe(Formula& formula, Var& cursor, Effort effort) {
  Prober prober(formula);
  for (std::uint32_t tried = 0; tried < formula.var_count() && effort.left(); ++tried, ++cursor) {
    if (cursor >= formula.var_count()) cursor = 0;
    if (formula.open(cursor)) prober.probe(cursor);
  }
  return prober.found();
}

void learn_failed(Formula& formula, Lit lit) {
  formula.decide(lit);
  const ClauseId id = formula.prover.derive(std::array{~lit}, formula.clauses[formula.propagate()]);
  formula.undo(0);
  formula.add_unit(~lit, id);
  formula.propagate_units();
}

}  // namespace probant::sat
